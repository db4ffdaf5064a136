package io.armillary.ejb.entry;

import com.google.common.collect.ImmutableClassToInstanceMap;
import io.armillary.api.definition.GovernorObjects;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.ejb.storage.WriteListeners;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Offers the API's interfaces by injection, and to {@link EntryPoints} for JNDI. A container
 * refuses some calls before any bean sees them, so each is the {@link BeanBoundary} around a bean.
 */
@Singleton
@Startup
@DependsOn("StoragesBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class EntryPointsBean {
  @EJB private DimensionRecordStorageManager managerBean;
  @EJB private DimensionQueries queriesBean;
  @EJB private GovernorObjects objectsBean;
  @Inject private WriteListeners listeners;

  private DimensionRecordStorageManager manager;
  private DimensionQueries queries;
  private GovernorObjects objects;

  @PostConstruct
  void open() {
    manager = BeanBoundary.implement(DimensionRecordStorageManager.class, this::callManager);
    queries = BeanBoundary.around(DimensionQueries.class, () -> queriesBean);
    objects = BeanBoundary.around(GovernorObjects.class, () -> objectsBean);
    EntryPoints.open(
        ImmutableClassToInstanceMap.builder()
            .put(DimensionRecordStorageManager.class, manager)
            .put(DimensionQueries.class, queries)
            .put(GovernorObjects.class, objects)
            .build());
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public DimensionRecordStorageManager manager() {
    return manager;
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public DimensionQueries queries() {
    return queries;
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public GovernorObjects objects() {
    return objects;
  }

  /** A listener is registered outside any bean of ours, whose context would replace its own. */
  @SuppressWarnings("unchecked") // The method's signature gives the argument's type.
  private @Nullable Object callManager(Object self, Method method, Object[] arguments)
      throws Throwable {
    return method.getName().equals("registerInsertionListener")
        ? listeners.onAnyInsertion((Consumer<RecordsInserted>) arguments[0])
        : BeanBoundary.forwardingTo(() -> managerBean).invoke(self, method, arguments);
  }

  @PreDestroy
  void close() {
    EntryPoints.unbind();
  }
}

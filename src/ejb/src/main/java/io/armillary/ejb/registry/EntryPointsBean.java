package io.armillary.ejb.registry;

import static java.util.Objects.requireNonNull;

import io.armillary.api.definition.GovernorObjects;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.ejb.boundary.BeanBoundary;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.inject.Produces;
import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;

/**
 * Offers the API's interfaces and the data source by JNDI and by injection. A container refuses
 * some calls before any bean sees them, so each name is bound to the {@link BeanBoundary} around a
 * bean. It starts first, so that a module which starts meanwhile finds the names and waits.
 */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class EntryPointsBean {
  @EJB private DimensionRecordStorageManager managerBean;
  @EJB private DimensionQueries queriesBean;
  @EJB private GovernorObjects objectsBean;
  private final Map<String, Object> byName = new HashMap<>();

  @PostConstruct
  void bind() {
    RegistryBean.reportingFailure(
        () -> {
          bind(
              DimensionRecordStorageManager.JNDI_NAME,
              DimensionRecordStorageManager.class,
              managerBean);
          bind(DimensionQueries.JNDI_NAME, DimensionQueries.class, queriesBean);
          bind(GovernorObjects.JNDI_NAME, GovernorObjects.class, objectsBean);
          bind(
              DimensionRecordStorageManager.DATA_SOURCE_NAME,
              DataSource.class,
              RegistryBean.dataSources(ConfiguredDataSource.settings()).primary());
        });
  }

  private <T> void bind(String name, Class<T> type, T target) {
    T entryPoint = BeanBoundary.around(type, target);
    try {
      new InitialContext().rebind(name, entryPoint);
    } catch (NamingException e) {
      throw new UnavailableException("Cannot bind " + name + " in JNDI.", e);
    }
    byName.put(name, entryPoint);
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public DimensionRecordStorageManager manager() {
    return (DimensionRecordStorageManager)
        requireNonNull(byName.get(DimensionRecordStorageManager.JNDI_NAME));
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public DimensionQueries queries() {
    return (DimensionQueries) requireNonNull(byName.get(DimensionQueries.JNDI_NAME));
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public GovernorObjects objects() {
    return (GovernorObjects) requireNonNull(byName.get(GovernorObjects.JNDI_NAME));
  }

  @PreDestroy
  void unbind() {
    for (String name : byName.keySet()) {
      try {
        new InitialContext().unbind(name);
      } catch (NamingException | RuntimeException e) {
        Logger.getLogger(EntryPointsBean.class.getName())
            .log(Level.FINE, "The server unbinds " + name + " itself.", e);
      }
    }
  }
}

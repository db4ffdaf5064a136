package io.armillary.ejb.entry;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ClassToInstanceMap;
import com.google.common.collect.ImmutableMap;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.definition.GovernorObjects;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.ejb.registry.RegistryBean;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Extension;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;

/**
 * Binds the API's interfaces and the data source in JNDI. Payara loads every application before it
 * starts any, and a module's persistence unit needs its data source as it loads. So the names are
 * bound by this extension, which runs at load, and {@link EntryPointsBean} supplies the beans
 * later.
 */
public class EntryPoints implements Extension {
  private static final Logger LOG = Logger.getLogger(EntryPoints.class.getName());
  private static final Duration WAIT_FOR_START = Duration.ofSeconds(30);

  private static final ImmutableMap<Class<?>, String> NAMES =
      ImmutableMap.of(
          DimensionRecordStorageManager.class, DimensionRecordStorageManager.JNDI_NAME,
          DimensionQueries.class, DimensionQueries.JNDI_NAME,
          GovernorObjects.class, GovernorObjects.JNDI_NAME,
          DataSource.class, DimensionRecordStorageManager.DATA_SOURCE_NAME);

  /** Static, since a server may make one extension for each module of the EAR. */
  private static final CompletableFuture<ClassToInstanceMap<Object>> BEANS =
      new CompletableFuture<>();

  void bind(@Observes AfterDeploymentValidation loaded, BeanManager beans) {
    Supplier<DataSource> pool = Suppliers.memoize(RegistryBean::primary);
    try {
      // Only this deployment can load the class that makes its pool's connections.
      pool.get().getConnection().close();
    } catch (SQLException | RuntimeException e) {
      LOG.log(Level.FINE, "The start will report this, if it lasts.", e);
    }
    bind(DataSource.class, pool);
    bindBean(DimensionRecordStorageManager.class, beans);
    bindBean(DimensionQueries.class, beans);
    bindBean(GovernorObjects.class, beans);
  }

  static void open(ClassToInstanceMap<Object> beans) {
    BEANS.complete(beans);
  }

  static void unbind() {
    for (String name : NAMES.values()) {
      try {
        new InitialContext().unbind(name);
      } catch (NamingException | RuntimeException e) {
        LOG.log(Level.FINE, "The server unbinds " + name + " itself.", e);
      }
    }
  }

  private static <T> void bindBean(Class<T> type, BeanManager beans) {
    bind(type, () -> requireNonNull(awaitBeans(beans).getInstance(type)));
  }

  @SuppressWarnings("BanJNDI") // The names are constants.
  private static <T> void bind(Class<T> type, Supplier<T> target) {
    String name = requireNonNull(NAMES.get(type));
    try {
      new InitialContext().rebind(name, BeanBoundary.around(type, target));
    } catch (NamingException e) {
      throw new UnavailableException("Cannot bind " + name + " in JNDI.", e);
    }
  }

  private static ClassToInstanceMap<Object> awaitBeans(BeanManager beans) {
    if (!BEANS.isDone()) {
      try {
        // A module that calls while it loads would wait in vain, and a call starts a singleton.
        beans.createInstance().select(EntryPointsBean.class).get().manager();
      } catch (RuntimeException e) {
        LOG.log(Level.FINE, "The server starts the registry in its own time.", e);
      }
    }
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(BEANS, WAIT_FOR_START));
    } catch (ExecutionException | TimeoutException e) {
      throw new UnavailableException(
          "Cannot use the registry: it has not started. Deploy Armillary before this module.", e);
    }
  }
}

package io.armillary.ejb.registry;

import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.storage.StorageKind;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.registry.DimensionStore;
import io.armillary.store.sql.DataSources;
import io.armillary.store.transaction.TransactionWrites;
import io.armillary.store.transaction.Transactions;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;

/** Opens the registry when the module is deployed, and closes it when it is undeployed. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
@DataSourceDefinition(
    name = RegistryBean.PRIMARY,
    className = "io.armillary.ejb.registry.ConfiguredDataSource",
    initialPoolSize = 0,
    minPoolSize = 0,
    maxPoolSize = RegistryBean.PRIMARY_CONNECTIONS,
    maxIdleTime = RegistryBean.IDLE_SECONDS,
    databaseName = RegistryBean.UNUSED,
    properties = {
      RegistryBean.VALIDATE,
      RegistryBean.VALIDATE_WHEN,
      RegistryBean.VALIDATE_HOW,
      RegistryBean.VALIDATE_WITH
    })
@DataSourceDefinition(
    name = RegistryBean.READS,
    className = "io.armillary.ejb.registry.ConfiguredDataSource$ForReads",
    transactional = false,
    initialPoolSize = 0,
    minPoolSize = 0,
    maxPoolSize = RegistryBean.MOST_READ_CONNECTIONS,
    maxIdleTime = RegistryBean.IDLE_SECONDS,
    databaseName = RegistryBean.UNUSED,
    properties = {
      RegistryBean.VALIDATE,
      RegistryBean.VALIDATE_WHEN,
      RegistryBean.VALIDATE_HOW,
      RegistryBean.VALIDATE_WITH
    })
public class RegistryBean {
  /** Global, since {@code EntryPoints} looks it up outside any component. */
  static final String PRIMARY = "java:global/dimensions/pool";

  static final String READS = "java:app/dimensions/reads";

  /** One for each of the 16 writes and, by default, 32 keyed reads that HTTP admits at once. */
  static final int PRIMARY_CONNECTIONS = 48;

  /** The store takes no more than one for each query that the settings allow. */
  static final int MOST_READ_CONNECTIONS = 1024;

  static final int IDLE_SECONDS = 60;

  /** WildFly wants one property at least, though the settings name the database. */
  static final String UNUSED = "unused";

  // A connection is tried as it is lent, so the pools recover from an outage by themselves.
  static final String VALIDATE_WHEN = "fish.payara.validate-atmost-once-period-in-seconds=1";
  static final String VALIDATE = "fish.payara.is-connection-validation-required=true";
  static final String VALIDATE_HOW = "fish.payara.connection-validation-method=custom-validation";
  static final String VALIDATE_WITH =
      "fish.payara.validation-classname=org.glassfish.api.jdbc.validation.JDBC40ConnectionValidation";

  /** Starts the one line that the launcher shows when the registry cannot be opened. */
  private static final String FAILURE_MARK = "ARMILLARY-START-FAILED: ";

  @Resource private TransactionSynchronizationRegistry container;
  @Resource private ManagedThreadFactory threads;
  @Inject private Event<TransactionWrites> writeEvents;
  @Inject @Any private Instance<StorageKind> kinds;
  private Transactions transactions;
  private DimensionStore store;

  /** Other threads read the schema as soon as it is made, so no transaction may hold it back. */
  @PostConstruct
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  void open() {
    transactions = new ContainerTransactions(container, writeEvents);
    store =
        reportingFailure(
            () -> {
              StoreSettings settings = ConfiguredDataSource.settings();
              return new DimensionStore(
                  settings,
                  dataSources(settings),
                  transactions,
                  threads,
                  universe -> StorageKinds.check(universe, kinds));
            });
  }

  /** Runs a step of start-up, and tells the launcher why if it fails. */
  public static <T> T reportingFailure(Supplier<T> step) {
    try {
      return step.get();
    } catch (RegistryException | IllegalArgumentException e) {
      System.err.println(FAILURE_MARK + e.getMessage());
      throw e;
    }
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public DimensionStore store() {
    return store;
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public Transactions transactions() {
    return transactions;
  }

  @PreDestroy
  void close() {
    store.close();
  }

  /** Returns the data source for writes, which needs no bean to have started. */
  public static DataSource primary() {
    return lookUp(ConfiguredDataSource.settings().dataSource().orElse(PRIMARY));
  }

  private static DataSources dataSources(StoreSettings settings) {
    return settings
        .dataSource()
        .map(RegistryBean::lookUp)
        .map(given -> new DataSources(given, given, given, Optional.empty()))
        .orElseGet(
            () ->
                new DataSources(
                    lookUp(PRIMARY),
                    lookUp(READS),
                    new ConfiguredDataSource(),
                    settings.replicaUrl().map(url -> new ConfiguredDataSource.ForReads())));
  }

  @SuppressWarnings("BanJNDI") // Only the deployer gives the name.
  private static DataSource lookUp(String name) {
    try {
      return InitialContext.doLookup(name);
    } catch (NamingException e) {
      throw new UnavailableException("Cannot find the data source " + name + ".", e);
    }
  }
}

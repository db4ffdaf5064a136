package io.armillary.ejb.registry;

import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.storage.StorageKind;
import io.armillary.ejb.cache.Peers;
import io.armillary.ejb.cache.RecordCaches;
import io.armillary.ejb.config.Settings;
import io.armillary.ejb.entity.Mapping;
import io.armillary.ejb.entity.RecordEntities;
import io.armillary.ejb.schema.SchemaInstaller;
import io.armillary.ejb.sql.ConfiguredDataSource;
import io.armillary.ejb.sql.Database;
import io.armillary.ejb.sql.SqlFailure;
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
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.sql.SQLException;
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
    className = "io.armillary.ejb.sql.ConfiguredDataSource",
    initialPoolSize = 0,
    minPoolSize = 0,
    maxPoolSize = 24,
    databaseName = RegistryBean.UNUSED,
    properties = {
      RegistryBean.VALIDATE,
      RegistryBean.VALIDATE_WHEN,
      RegistryBean.VALIDATE_HOW,
      RegistryBean.VALIDATE_WITH
    })
@DataSourceDefinition(
    name = RegistryBean.READS,
    className = "io.armillary.ejb.sql.ConfiguredDataSource$ForReads",
    transactional = false,
    initialPoolSize = 0,
    minPoolSize = 0,
    maxPoolSize = 24,
    databaseName = RegistryBean.UNUSED,
    properties = {
      RegistryBean.VALIDATE,
      RegistryBean.VALIDATE_WHEN,
      RegistryBean.VALIDATE_HOW,
      RegistryBean.VALIDATE_WITH
    })
public class RegistryBean {
  static final String PRIMARY = "java:app/dimensions/primary";
  static final String READS = "java:app/dimensions/reads";

  /** WildFly wants one property at least, though the settings name the database. */
  static final String UNUSED = "unused";

  // A connection is tried as it is lent, so the pools recover from an outage by themselves.
  static final String VALIDATE_WHEN = "fish.payara.validate-atmost-once-period-in-seconds=1";
  static final String VALIDATE = "fish.payara.is-connection-validation-required=true";
  static final String VALIDATE_HOW = "fish.payara.connection-validation-method=custom-validation";
  static final String VALIDATE_WITH =
      "fish.payara.validation-classname=org.glassfish.api.jdbc.validation.PostgresConnectionValidation";

  /** Starts the one line that the launcher shows when the registry cannot be opened. */
  private static final String FAILURE_MARK = "ARMILLARY-START-FAILED: ";

  @Resource private TransactionSynchronizationRegistry transactions;
  @Inject @Any private Instance<StorageKind> kinds;
  private Registry registry;

  @PostConstruct
  void open() {
    try {
      registry = connect(Settings.load());
    } catch (RegistryException | IllegalArgumentException e) {
      System.err.println(FAILURE_MARK + e.getMessage());
      throw e;
    }
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public Registry registry() {
    return registry;
  }

  @PreDestroy
  void close() {
    registry.peers().close();
    registry.entities().close();
    registry.fixed().close();
    registry.database().close();
  }

  private Registry connect(Settings settings) {
    String schema = SchemaInstaller.schema(settings);
    DataSource primary = lookUp(settings.dataSource().orElse(PRIMARY));
    DataSource reads = settings.dataSource().isPresent() ? primary : lookUp(READS);
    DataSource unpooled = settings.dataSource().isPresent() ? primary : new ConfiguredDataSource();
    // Tried without the pool first, whose complaint would bury the cause.
    try {
      unpooled.getConnection().close();
    } catch (SQLException e) {
      throw new SqlFailure(e).translated();
    }
    Database database = new Database(primary, reads, transactions, settings.queryTime());
    Mapping fixed = Mapping.ofFixedTables(primary, schema);
    SchemaInstaller.Installed installed =
        database.call(
            link ->
                new SchemaInstaller(
                        link, fixed, settings, universe -> StorageKinds.check(universe, kinds))
                    .open());
    RecordEntities entities = new RecordEntities(primary, installed.catalog());
    RecordCaches caches = new RecordCaches(database, entities);
    return new Registry(
        database,
        installed.catalog(),
        installed.version(),
        settings.readOnly(),
        fixed,
        entities,
        caches,
        Peers.start(unpooled, installed.catalog(), caches));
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

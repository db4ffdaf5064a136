package io.armillary.ejb.storage;

import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import io.armillary.api.storage.StorageKind;
import io.armillary.ejb.registry.RegistryBean;
import io.armillary.ejb.registry.StorageKinds;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.export.Exporter;
import io.armillary.store.registry.DimensionStore;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.ElementTable;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;

/**
 * Makes each element's storage, nested as its universe says, and the one engine that queries them.
 */
@Singleton
@Startup
@DependsOn("RegistryBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
@ContextServiceDefinition(
    name = StoragesBean.CONTEXTS,
    propagated = ContextServiceDefinition.APPLICATION,
    cleared = {},
    unchanged = {ContextServiceDefinition.TRANSACTION, ContextServiceDefinition.ALL_REMAINING})
public class StoragesBean {
  static final String CONTEXTS = "java:app/concurrent/dimensionListeners";

  public static final String CONTEXTS_OF_WAR = CONTEXTS + "OfWar";

  @Resource private SessionContext component;

  @Inject private DimensionStore store;
  @Inject @Any private Instance<StorageKind> kinds;
  @EJB private TableStorageBean tables;
  @EJB private ViewStorageBean views;
  @EJB private CachingStorageBean cache;
  @EJB private GovernorStorageBean governors;
  private WriteListeners listeners;
  private StorageLookup storages;
  private QueryEngine engine;

  @PostConstruct
  void make() {
    listeners = new WriteListeners(contexts());
    storages = RegistryBean.reportingFailure(() -> new Storages(store.catalog(), this::storageOf));
    engine = store.engine(storages);
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public StorageLookup storages() {
    return storages;
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public QueryEngine engine() {
    return engine;
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public Exporter exporter() {
    return store.exporter(engine);
  }

  @Produces
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public WriteListeners listeners() {
    return listeners;
  }

  /**
   * Returns what runs a listener in its own context. The default one would drop the transaction.
   */
  private ContextService contexts() {
    try {
      return (ContextService) component.lookup(CONTEXTS);
    } catch (IllegalArgumentException undefined) {
      return (ContextService) component.lookup(CONTEXTS_OF_WAR);
    }
  }

  /**
   * A cache goes next to its table, whatever the order given, so that it bypasses no other kind.
   */
  private DimensionRecordStorage storageOf(DimensionElement element) {
    if (element instanceof SkyPixDimension pixels) {
      return new SkyPixStorage(pixels);
    }
    ElementTable table = store.catalog().table(element);
    if (!(element instanceof DatabaseDimensionElement stored)) {
      return StorageKinds.<GovernorDimensionRecordStorage>wrap(
          new GovernorStorage(table, tables, listeners, cache, governors),
          kinds,
          StorageKind::wrapGovernor);
    }
    DatabaseDimensionRecordStorage storage =
        stored.hasOwnTable()
            ? new TableStorage.OfDatabaseElement(table, tables, listeners)
            : new ViewStorage(stored, views);
    return StorageKinds.wrap(
        element.isCached() ? new CachingStorage(storage, cache) : storage,
        kinds,
        StorageKind::wrap);
  }
}

package io.armillary.ejb.storage;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.StorageKind;
import io.armillary.ejb.registry.StorageKinds;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.export.Exporter;
import io.armillary.store.registry.DimensionStore;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.ElementTable;
import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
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
public class StoragesBean {
  @Inject private DimensionStore store;
  @Inject @Any private Instance<StorageKind> kinds;
  @EJB private TableStorageBean tables;
  @EJB private ViewStorageBean views;
  @EJB private CachingStorageBean cache;
  @EJB private GovernorStorageBean governors;
  private StorageLookup storages;
  private QueryEngine engine;

  @PostConstruct
  void make() {
    storages = new Storages(store.catalog().universe(), this::storageOf);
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

  private DimensionRecordStorage storageOf(DimensionElement element) {
    if (element instanceof SkyPixDimension pixels) {
      return new SkyPixStorage(pixels);
    }
    ElementTable table = store.catalog().table(element);
    if (!(element instanceof DatabaseDimensionElement stored)) {
      return new GovernorStorage(table, tables, cache, governors);
    }
    DatabaseDimensionRecordStorage storage =
        stored.hasOwnTable()
            ? new TableStorage.OfDatabaseElement(table, tables)
            : new ViewStorage(stored, views);
    for (String kind : Iterables.skip(Lists.reverse(element.definition().storage()), 1)) {
      storage =
          kind.equals(ElementDefinition.CACHING)
              ? new CachingStorage(storage, cache)
              : StorageKinds.named(kind, element, kinds).wrap(storage);
    }
    return storage;
  }
}

package io.armillary.ejb.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.TransactionInterruptionException;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.Registration;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.text.Messages;
import io.armillary.core.time.TimeScale;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.cache.CommitFollower;
import io.armillary.store.registry.Diagnostics;
import io.armillary.store.registry.ElementRegistrar;
import io.armillary.store.registry.SavedGroups;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.Transactions;
import jakarta.ejb.Local;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The manager. Callers reach it through {@code EntryPointsBean}, so CDI does not offer it by its
 * type. The methods that need no database run outside the caller's transaction, so that they work
 * in one that is marked for rollback.
 */
@Stateless
@Local(DimensionRecordStorageManager.class)
@Typed
@Interceptors(BeanBoundary.class)
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class ManagerBean implements DimensionRecordStorageManager {
  @Inject private Catalog catalog;
  @Inject private StorageLookup storages;
  @Inject private SavedGroups groups;
  @Inject private ElementRegistrar registrar;
  @Inject private WriteListeners listeners;
  @Inject private Diagnostics diagnostics;
  @Inject private CommitFollower follower;
  @Inject private Transactions transactions;

  @Override
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public DimensionUniverse universe() {
    return catalog.universe();
  }

  @Override
  public Optional<DimensionRecordStorage> get(String element) {
    return universe().find(element).filter(registrar::holds).map(storages::of);
  }

  @Override
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public DimensionRecordStorage storage(String element) {
    if (element == null) {
      throw new NotFoundException("Cannot find an element whose name is null.");
    }
    return storages.of(universe().element(element));
  }

  @Override
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public GovernorDimensionRecordStorage governorStorage(String governor) {
    if (storage(governor) instanceof GovernorDimensionRecordStorage storage) {
      return storage;
    }
    throw new NotFoundException(
        "Cannot find a governor named " + governor + ": that element is not one.");
  }

  @Override
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public DatabaseDimensionRecordStorage databaseStorage(String element) {
    if (storage(element) instanceof DatabaseDimensionRecordStorage storage) {
      return storage;
    }
    throw new NotFoundException(
        "Cannot find a table or view named "
            + element
            + ": that element is a governor or sky pixels.");
  }

  @Override
  public DimensionRecordStorage register(DimensionElement element) {
    checkNoTransaction("register " + element);
    return storages.of(registrar.register(element));
  }

  @Override
  public Registration registerInsertionListener(Consumer<RecordsInserted> listener) {
    return listeners.onAnyInsertion(listener);
  }

  @Override
  public void clearCaches() {
    follower.invalidateAll();
    // A deployer's storage may have a cache of its own.
    universe().elements().forEach(element -> storages.of(element).clearCaches());
  }

  @Override
  public long saveDimensionGroup(DimensionGroup group) {
    checkNoTransaction("save the group " + group);
    return groups.save(group);
  }

  @Override
  public DimensionGroup loadDimensionGroup(long key) {
    return groups.load(key);
  }

  @Override
  public Relation.Overlap makeSpatialJoinRelation(
      String first, String second, Map<String, Set<String>> governorConstraints) {
    DimensionElement a = universe().element(first);
    DimensionElement b = universe().element(second);
    Relation both = storages.of(b).join(storages.of(a).makeRelation());
    Relation pairs = storages.spatialJoin(a, b).map(both::join).orElse(both);
    for (Map.Entry<String, Set<String>> constraint : governorConstraints.entrySet()) {
      Column key = new Column.Key(governorStorage(constraint.getKey()).element());
      pairs = pairs.columns().contains(key) ? pairs.select(key, constraint.getValue()) : pairs;
    }
    try {
      return new Relation.Overlap(pairs, a, b, !a.hasTable() || !b.hasTable());
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public long tai(Instant instant) {
    try {
      return TimeScale.tai(instant);
    } catch (IllegalArgumentException e) {
      throw new InvalidRecordException(Messages.cannot("convert " + instant, e), e);
    }
  }

  @Override
  public String extensionName() {
    return SchemaVersions.EXTENSION;
  }

  @Override
  public List<VersionTuple> currentVersions() {
    return SchemaVersions.ALL;
  }

  @Override
  public VersionTuple schemaVersion() {
    return diagnostics.schemaVersion();
  }

  @Override
  public void checkCompatibility(VersionTuple stored, boolean update) {
    SchemaVersions.check(stored, update);
  }

  @Override
  public VersionTuple newSchemaVersion() {
    return diagnostics.newSchemaVersion();
  }

  @Override
  public VersionTuple checkNewSchemaVersion(VersionTuple requested) {
    return SchemaVersions.checkNew(requested);
  }

  private void checkNoTransaction(String action) {
    if (transactions.inTransaction()) {
      throw new TransactionInterruptionException(
          "Cannot "
              + action
              + " inside a transaction: its result must outlast a rollback. Call it before the transaction begins.");
    }
  }
}

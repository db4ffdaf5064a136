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
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.text.Messages;
import io.armillary.core.time.TimeScale;
import io.armillary.store.registry.Diagnostics;
import io.armillary.store.registry.SavedGroups;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.Transactions;
import jakarta.ejb.EJB;
import jakarta.ejb.Local;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The registry, as other modules find it. */
@Stateless
@Local(DimensionRecordStorageManager.class)
@EJB(
    name = DimensionRecordStorageManager.JNDI_NAME,
    beanInterface = DimensionRecordStorageManager.class,
    beanName = "ManagerBean")
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class ManagerBean implements DimensionRecordStorageManager {
  @Inject private Catalog catalog;
  @Inject private StorageLookup storages;
  @Inject private SavedGroups groups;
  @Inject private Diagnostics diagnostics;
  @Inject private Transactions transactions;

  @Override
  public DimensionUniverse universe() {
    return catalog.universe();
  }

  @Override
  public Optional<DimensionRecordStorage> get(String element) {
    return universe().find(element).map(storages::of);
  }

  @Override
  public DimensionRecordStorage storage(String element) {
    return storages.of(universe().element(element));
  }

  @Override
  public GovernorDimensionRecordStorage governorStorage(String governor) {
    if (storage(governor) instanceof GovernorDimensionRecordStorage storage) {
      return storage;
    }
    throw new NotFoundException(
        "Cannot find a governor named " + governor + ": that element is not one.");
  }

  @Override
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
    DimensionRecordStorage storage = storages.of(element);
    diagnostics.verify(storage.digestTables());
    return storage;
  }

  @Override
  public void clearCaches() {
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
    Relation pairs = storage(second).join(storage(first).makeRelation());
    for (Map.Entry<String, Set<String>> constraint : governorConstraints.entrySet()) {
      Column key = new Column.Key(governorStorage(constraint.getKey()).element());
      pairs = pairs.columns().contains(key) ? pairs.select(key, constraint.getValue()) : pairs;
    }
    DimensionElement a = universe().element(first);
    DimensionElement b = universe().element(second);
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

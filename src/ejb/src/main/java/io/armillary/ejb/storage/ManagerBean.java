package io.armillary.ejb.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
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
import io.armillary.ejb.entity.SavedGroup;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.schema.SchemaDigest;
import io.armillary.ejb.schema.SchemaVersions;
import io.armillary.ejb.sql.Sql;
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
  @Inject private Registry registry;
  @Inject private Storages storages;

  @Override
  public DimensionUniverse universe() {
    return registry.universe();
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
    registry
        .database()
        .run(link -> SchemaDigest.verify(link, registry.fixed(), storage.digestTables()));
    return storage;
  }

  @Override
  public void clearCaches() {
    universe().elements().forEach(element -> storages.of(element).clearCaches());
  }

  @Override
  public long saveDimensionGroup(DimensionGroup group) {
    checkNoTransaction("save the group " + group);
    Sql table = Sql.name(registry.catalog().schema(), SavedGroup.TABLE);
    Sql text = Sql.text(SavedGroup.text(universe().group(group.names())));
    Sql select = Sql.of("SELECT * FROM {} WHERE dimensions = {}", table, text);
    return registry
        .database()
        .call(
            link -> {
              if (!link.exists(select)) {
                registry.checkWritable();
                link.execute(
                    Sql.of(
                        "INSERT INTO {} (dimensions) VALUES ({}) ON CONFLICT DO NOTHING",
                        table,
                        text));
              }
              return registry.fixed().select(link, SavedGroup.class, select).get(0).id();
            });
  }

  @Override
  public DimensionGroup loadDimensionGroup(long key) {
    return registry
        .database()
        .call(
            link ->
                registry
                    .fixed()
                    .call(link, session -> Optional.ofNullable(session.get(SavedGroup.class, key))))
        .orElseThrow(
            () -> new NotFoundException("Cannot find a saved group with the key " + key + "."))
        .group(universe());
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
    return List.of(SchemaVersions.CURRENT);
  }

  @Override
  public VersionTuple schemaVersion() {
    return registry.version();
  }

  @Override
  public void checkCompatibility(VersionTuple stored, boolean update) {
    SchemaVersions.check(stored, update);
  }

  @Override
  public VersionTuple newSchemaVersion() {
    return SchemaVersions.CURRENT;
  }

  @Override
  public VersionTuple checkNewSchemaVersion(VersionTuple requested) {
    if (!currentVersions().contains(requested)) {
      throw new IncompatibleVersionException(
          "Cannot make a registry of schema version "
              + requested
              + ": this release makes "
              + currentVersions()
              + ".");
    }
    return requested;
  }

  private void checkNoTransaction(String action) {
    if (registry.database().inTransaction()) {
      throw new TransactionInterruptionException(
          "Cannot "
              + action
              + " inside a transaction: its result must outlast a rollback. Call it before the transaction begins.");
    }
  }
}

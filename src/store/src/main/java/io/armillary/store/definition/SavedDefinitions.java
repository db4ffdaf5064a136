package io.armillary.store.definition;

import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.definition.Definition;
import io.armillary.core.record.Batch;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.SavedDefinition;
import io.armillary.store.entity.SavedDefinition.GovernorValue;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.BaseLayer;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps one definition for each governor value that has been defined. */
public final class SavedDefinitions {
  private final Database database;
  private final Catalog catalog;
  private final EntityMapping systemTables;
  private final VersionTuple version;

  public SavedDefinitions(
      Database database, Catalog catalog, EntityMapping systemTables, VersionTuple version) {
    this.database = database;
    this.catalog = catalog;
    this.systemTables = systemTables;
    this.version = version;
  }

  /**
   * Returns the definition of a governor value, if it has one.
   *
   * @throws NotFoundException if the universe has no such governor
   */
  public Optional<Definition> find(String governor, String value) {
    if (!(catalog.universe().element(governor) instanceof GovernorDimension)) {
      throw new NotFoundException(
          Messages.cannot("find a definition", Words.show(governor) + " is not a governor"));
    }
    // PostgreSQL refuses text that holds a NUL, which no key does.
    return SchemaVersions.hasDefinitions(version) && value.indexOf('\0') < 0
        ? database
            .call(
                session ->
                    load(session, new GovernorValue(governor, value))
                        .or(() -> loadFromBase(session, governor, value)))
            .map(SavedDefinitions::parse)
        : Optional.empty();
  }

  /**
   * Saves the definition of an object in the caller's transaction.
   *
   * @param mode what to do with stored records; only {@code REPLACE} overwrites a definition
   * @return the object's records, parents first, which the caller writes in the same transaction
   * @throws ConflictException if another definition is stored
   * @throws IncompatibleVersionException if the registry's schema has no place for definitions
   */
  public List<Batch> save(
      Definition definition, GovernorObject object, InsertMode mode, StorageLookup storages) {
    DimensionRecord record = object.record();
    database.checkWritable();
    if (!SchemaVersions.hasDefinitions(version)) {
      throw new IncompatibleVersionException(
          Messages.cannot(
              "define " + record,
              "a registry of schema version "
                  + version
                  + " keeps no definitions. Start it as the owner of its tables, with no schema version set, to migrate it to "
                  + SchemaVersions.CURRENT));
    }
    database.run(session -> write(session, definition, record, mode));
    // Nothing can depend on a record that is not stored, so the fastest mode will do.
    boolean isNew = storages.of(record.element()).fetchOne(record.dataId()).isEmpty();
    List<Batch> batches = new ArrayList<>();
    batches.add(new Batch(record.element(), List.of(record), mode));
    object.dependents().entrySet().stream()
        .sorted(Map.Entry.comparingByKey(this::inUniverseOrder))
        .forEach(
            entry ->
                batches.add(
                    new Batch(entry.getKey(), entry.getValue(), isNew ? InsertMode.INSERT : mode)));
    return batches;
  }

  private int inUniverseOrder(DimensionElement a, DimensionElement b) {
    List<DimensionElement> order = catalog.universe().elements();
    return Integer.compare(order.indexOf(a), order.indexOf(b));
  }

  private void write(
      SqlSession session, Definition definition, DimensionRecord record, InsertMode mode) {
    GovernorValue key = new GovernorValue(record.element().name(), (String) record.key().get(0));
    // Definitions of one value take turns, so that each is compared with the one before.
    session.execute(
        Sql.of(
            "SELECT pg_advisory_xact_lock(hashtext('armillary definition'), hashtext({}))",
            Sql.text(catalog.schema() + " " + record)));
    Optional<SavedDefinition> stored = load(session, key);
    if (stored.isPresent()) {
      Optional<String> difference = definition.differenceFrom(parse(stored.get()));
      if (difference.isEmpty()) {
        return;
      }
      if (mode != InsertMode.REPLACE) {
        throw new ConflictException(
            Messages.cannot(
                "define " + record,
                "in its stored definition, "
                    + difference.get()
                    + ". Choose the mode replace to overwrite it"));
      }
      systemTables.run(session, hibernate -> hibernate.delete(stored.get()));
    }
    systemTables.run(
        session, hibernate -> hibernate.insert(new SavedDefinition(key, definition.json())));
  }

  private Optional<SavedDefinition> load(SqlSession session, GovernorValue key) {
    return systemTables.call(
        session, hibernate -> Optional.ofNullable(hibernate.get(SavedDefinition.class, key)));
  }

  private Optional<SavedDefinition> loadFromBase(
      SqlSession session, String governor, String value) {
    return catalog
        .base()
        .filter(BaseLayer::hasReadableDefinitions)
        .flatMap(
            base ->
                systemTables
                    .select(
                        session,
                        SavedDefinition.class,
                        Sql.of(
                            "SELECT * FROM {} WHERE governor = {} AND name = {}",
                            Sql.name(base.schema(), SavedDefinition.TABLE),
                            Sql.text(governor),
                            Sql.text(value)))
                    .stream()
                    .findFirst());
  }

  private static Definition parse(SavedDefinition saved) {
    return Definition.read(TextSource.of(saved.settings()));
  }
}

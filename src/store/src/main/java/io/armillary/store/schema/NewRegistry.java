package io.armillary.store.schema;

import com.google.common.collect.Sets;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.List;
import java.util.Set;

/**
 * Makes a registry in the caller's transaction. Its tables begin without keys, so that rows can be
 * loaded before they are indexed.
 */
public final class NewRegistry {
  private final SqlSession session;
  private final Catalog catalog;
  private final Ddl ddl;
  private final RegistryAttributes attributes;

  /** Makes the schema, if need be, and all the tables. */
  public NewRegistry(SqlSession session, Catalog catalog, VersionTuple version, String universe) {
    this.session = session;
    this.catalog = catalog;
    this.ddl = new Ddl(catalog);
    checkRoom();
    String schema = catalog.schema();
    // Even IF NOT EXISTS needs a right that the owner of a schema made for it may lack.
    if (!session.exists(Sql.of("SELECT FROM pg_namespace WHERE nspname = {}", Sql.text(schema)))) {
      session.execute(Sql.of("CREATE SCHEMA {}", Sql.name(schema)));
    }
    ddl.systemParts().forEach(session::execute);
    if (SchemaVersions.hasChangeLog(version)) {
      ddl.changeLog().forEach(session::execute);
    }
    if (SchemaVersions.hasDefinitions(version)) {
      session.execute(ddl.definitions());
    }
    if (SchemaVersions.hasJobs(version)) {
      ddl.jobs().forEach(session::execute);
    }
    catalog.ownTables().forEach(table -> session.execute(ddl.createTable(table)));
    attributes = new RegistryAttributes(session, schema);
    attributes.store(RegistryAttributes.VERSION, version.toString());
    attributes.store(RegistryAttributes.SKY_INDEX, catalog.skyIndex().name());
    attributes.store(RegistryAttributes.UNIVERSE, universe);
    catalog
        .base()
        .ifPresent(base -> attributes.store(RegistryAttributes.BASE_SCHEMA, base.schema()));
  }

  /** Gives a table its keys, indexes and triggers. */
  public void addKeys(ElementTable table) {
    ddl.keysAndTriggers(table).forEach(session::execute);
  }

  /** Partitions a table that has its keys. Both it and its parent must still be empty. */
  public void partition(ElementTable table, RangePartitions.Layout layout) {
    new RangePartitions(session, catalog, table.element()).divide(attributes, layout);
  }

  /** Records the tables, which all have their keys by now, as the registry made them. */
  public void finish() {
    SchemaDigest.store(session, attributes, catalog);
  }

  /** Returns the names of the tables, indexes and the like in a schema. */
  static List<String> relations(SqlSession session, String schema) {
    return session.strings(
        Sql.of(
            "SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = {}",
            Sql.text(schema)));
  }

  private void checkRoom() {
    if (!session.strings(Sql.of("SHOW server_encoding")).contains("UTF8")) {
      throw new IncompatibleVersionException(
          "Cannot make a registry: the database's encoding is not UTF8.");
    }
    Set<String> taken =
        Sets.intersection(
            catalog.universe().names(), Set.copyOf(relations(session, catalog.schema())));
    if (!taken.isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot make a registry in the schema "
              + catalog.schema()
              + ": it holds other tables named "
              + taken
              + ". Choose another schema.");
    }
  }
}

package io.armillary.store.schema;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The facts that a registry keeps about itself, as one session reads and writes them. */
public final class RegistryAttributes {
  static final String TABLE = "armillary_attribute";
  static final String VERSION = "version:" + SchemaVersions.EXTENSION;
  static final String UNIVERSE = "universe";
  static final String SKY_INDEX = "sky_index";
  static final String BASE_SCHEMA = "base_schema";

  private final SqlSession session;

  private final String schema;
  private final Map<String, String> values = new HashMap<>();

  public RegistryAttributes(SqlSession session, String schema) {
    this.session = session;
    this.schema = schema;
    session.forEach(
        Sql.of("SELECT name, value FROM {}", Sql.name(schema, TABLE)),
        row -> Map.entry(row.getString(1), row.getString(2)),
        attribute -> values.put(attribute.getKey(), attribute.getValue()));
  }

  /** Returns the schemas of a database that hold a registry. */
  public static List<String> schemas(SqlSession session) {
    return session.strings(
        Sql.of(
            "SELECT nspname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE relname = {} ORDER BY 1",
            Sql.text(TABLE)));
  }

  public Optional<String> find(String name) {
    return Optional.ofNullable(values.get(name));
  }

  public DimensionUniverse universe() {
    return UniverseFile.parse(universeText());
  }

  public String universeText() {
    return get(UNIVERSE);
  }

  /**
   * Returns the registry's tables.
   *
   * @throws IncompatibleVersionException if they are not as the registry made them
   */
  public Catalog catalog() {
    Catalog catalog =
        new Catalog(
            schema,
            universe(),
            SkyIndex.named(get(SKY_INDEX), session),
            find(BASE_SCHEMA).map(base -> new BaseRegistry(session, base).layer()).orElse(null));
    SchemaDigest.verify(
        session, this, catalog.ownTables().stream().map(ElementTable::spec).toList());
    return catalog;
  }

  public void store(String name, String value) {
    String old = values.put(name, value);
    if (!value.equals(old)) {
      session.execute(
          Sql.of(
              old == null
                  ? "INSERT INTO {} (value, name) VALUES ({}, {})"
                  : "UPDATE {} SET value = {} WHERE name = {}",
              Sql.name(schema, TABLE),
              Sql.text(value),
              Sql.text(name)));
    }
  }

  public VersionTuple version() {
    return VersionTuple.parse(get(VERSION));
  }

  String get(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new IncompatibleVersionException(
                    "Cannot use the registry: "
                        + schema
                        + "."
                        + TABLE
                        + " has no row named "
                        + name
                        + "."));
  }
}

package io.armillary.store.schema;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.core.universe.UniverseFile;
import io.armillary.store.entity.EntityMapping;
import io.armillary.store.entity.RegistryAttribute;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The facts that a registry keeps about itself, as one session reads and writes them. */
public final class RegistryAttributes {
  static final String VERSION = "version:" + SchemaVersions.EXTENSION;
  static final String UNIVERSE = "universe";
  static final String SKY_INDEX = "sky_index";
  static final String BASE_SCHEMA = "base_schema";

  private final SqlSession session;
  private final EntityMapping systemTables;
  private final String schema;
  private final Map<String, String> values = new HashMap<>();

  /** Reads the attributes of a registry. Only those of the mapping's own schema can be stored. */
  public RegistryAttributes(SqlSession session, EntityMapping systemTables, String schema) {
    this.session = session;
    this.systemTables = systemTables;
    this.schema = schema;
    systemTables
        .select(
            session,
            RegistryAttribute.class,
            Sql.of("SELECT * FROM {}", Sql.name(schema, RegistryAttribute.TABLE)))
        .forEach(attribute -> values.put(attribute.name(), attribute.value()));
  }

  public Optional<String> find(String name) {
    return Optional.ofNullable(values.get(name));
  }

  public DimensionUniverse universe() {
    return UniverseFile.parse(get(UNIVERSE));
  }

  public void store(String name, String value) {
    RegistryAttribute attribute = new RegistryAttribute(name, value);
    String old = values.put(name, value);
    if (!value.equals(old)) {
      systemTables.run(
          session,
          hibernate -> {
            if (old == null) {
              hibernate.insert(attribute);
            } else {
              hibernate.update(attribute);
            }
          });
    }
  }

  VersionTuple version() {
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
                        + RegistryAttribute.TABLE
                        + " has no row named "
                        + name
                        + "."));
  }
}

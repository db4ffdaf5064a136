package io.armillary.store.copy;

import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.NotFoundException;
import io.armillary.store.entity.SavedDefinition;
import io.armillary.store.entity.SavedGroup;
import io.armillary.store.schema.RangePartitions;
import io.armillary.store.schema.RegistryAttributes;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.BaseLayer;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The registry that is copied, as of one snapshot. A layer is read together with its base. */
final class CopySource {
  private static final List<String> DEFINITION = List.of("governor", "name", "settings");

  private final SqlSession session;
  private final List<String> otherSchemas;
  private final String universe;
  private final Catalog catalog;

  /** Reads what a registry is made of. */
  CopySource(SqlSession session, String schema) {
    this.session = session;
    otherSchemas = new ArrayList<>(RegistryAttributes.schemas(session));
    if (!otherSchemas.remove(schema)) {
      throw new NotFoundException(
          "Cannot copy the schema "
              + schema
              + ": it holds no registry."
              + (otherSchemas.isEmpty()
                  ? ""
                  : " These do: " + String.join(", ", otherSchemas) + "."));
    }
    RegistryAttributes attributes = new RegistryAttributes(session, schema);
    if (!SchemaVersions.ALL.contains(attributes.version())) {
      throw new IncompatibleVersionException(
          "Cannot copy a registry of schema version "
              + attributes.version()
              + ": it may hold more than this release knows. Use the release that made it, or a later one.");
    }
    universe = attributes.universeText();
    catalog = attributes.catalog();
    catalog.base().ifPresent(base -> otherSchemas.remove(base.schema()));
  }

  Catalog catalog() {
    return catalog;
  }

  String universe() {
    return universe;
  }

  /** Returns the schemas of the database's registries that the copy has nothing of. */
  List<String> otherSchemas() {
    return otherSchemas;
  }

  Map<String, RangePartitions.Layout> partitions() {
    Map<String, RangePartitions.Layout> layouts = new HashMap<>();
    schemas().forEach(schema -> layouts.putAll(RangePartitions.layouts(session, schema)));
    return layouts;
  }

  CopiedTable groups() {
    return new CopiedTable(
        SavedGroup.TABLE,
        Sql.name(catalog.schema(), SavedGroup.TABLE),
        List.of("id", "dimensions"),
        false);
  }

  /** A layer's own definition hides its base's. Schema version 1.0.0 has no table of them. */
  CopiedTable definitions() {
    Sql rows = Sql.of("SELECT '' governor, '' AS name, '' settings, 0 depth WHERE false");
    for (String schema : schemas()) {
      Sql table = Sql.name(schema, SavedDefinition.TABLE);
      if (session.exists(
          Sql.of("SELECT WHERE to_regclass({}) IS NOT NULL", Sql.text(table.toString())))) {
        rows =
            Sql.of(
                "{} UNION ALL SELECT {}, {} FROM {}",
                rows,
                Sql.names(DEFINITION),
                Sql.number(schemas().indexOf(schema)),
                table);
      }
    }
    return new CopiedTable(
        SavedDefinition.TABLE,
        Sql.of(
            "(SELECT DISTINCT ON (governor, name) * FROM ({}) d ORDER BY governor, name, depth)",
            rows),
        DEFINITION,
        false);
  }

  private List<String> schemas() {
    return Stream.concat(
            Stream.of(catalog.schema()), catalog.base().map(BaseLayer::schema).stream())
        .toList();
  }
}

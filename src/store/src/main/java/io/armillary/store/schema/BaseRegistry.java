package io.armillary.store.schema;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.core.universe.UniverseChanges;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.entity.SavedDefinition;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.BaseLayer;
import io.armillary.store.table.Catalog;
import java.util.List;

/** Reads and checks the registry that a layer is put over. It needs only the right to read it. */
final class BaseRegistry {
  private final String schema;
  private final RegistryAttributes attributes;
  private final BaseLayer layer;

  BaseRegistry(SqlSession session, String schema) {
    this.schema = schema;
    if (!isReadable(session, RegistryAttributes.TABLE)) {
      throw refusal("it holds no registry that this user may read");
    }
    attributes = new RegistryAttributes(session, schema);
    SchemaVersions.check(attributes.version(), false);
    if (attributes.find(RegistryAttributes.BASE_SCHEMA).isPresent()) {
      throw refusal("it is itself a layer");
    }
    layer =
        new BaseLayer(
            schema,
            attributes.universe(),
            isReadable(session, ChangeLog.TABLE),
            isReadable(session, SavedDefinition.TABLE));
    for (DimensionElement element : layer.universe().elements()) {
      if (element.hasOwnTable() && !isReadable(session, element.name())) {
        throw refusal("this user may not read its table " + element);
      }
    }
  }

  BaseLayer layer() {
    return layer;
  }

  String universeText() {
    return attributes.universeText();
  }

  String skyIndex() {
    return attributes.get(RegistryAttributes.SKY_INDEX);
  }

  /** Checks that the layer's universe adds to the base's, or the base's has since added to it. */
  void checkFits(Catalog catalog) {
    List<String> obstacles =
        UniverseChanges.between(layer.universe(), catalog.universe()).obstacles();
    if (!obstacles.isEmpty()
        && !UniverseChanges.between(catalog.universe(), layer.universe()).obstacles().isEmpty()) {
      throw refusal("the layer's universe does not fit its own: " + String.join("; ", obstacles));
    }
    if (!catalog.skyIndex().name().equals(skyIndex())) {
      throw refusal(
          "its sky index is " + skyIndex() + ", and the layer's is " + catalog.skyIndex().name());
    }
  }

  private boolean isReadable(SqlSession session, String table) {
    return session.exists(
        Sql.of(
            "SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = {} AND relname = {} AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')",
            Sql.text(schema),
            Sql.text(table)));
  }

  private IncompatibleVersionException refusal(String why) {
    return new IncompatibleVersionException(
        "Cannot use the schema " + schema + " as a base: " + why + ".");
  }
}

package io.armillary.store.schema;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.core.universe.UniverseChanges;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Gives a registry a universe that adds elements or nullable fields, in the caller's transaction.
 */
public final class UniverseUpgrade {
  private final Catalog stored;
  private final Catalog wanted;
  private final UniverseChanges changes;

  /**
   * Compares two universes of one registry.
   *
   * @throws IncompatibleVersionException if they differ by more than additions
   */
  public UniverseUpgrade(Catalog stored, Catalog wanted) {
    this.stored = stored;
    this.wanted = wanted;
    this.changes = UniverseChanges.between(stored.universe(), wanted.universe());
    if (!changes.obstacles().isEmpty()) {
      throw new IncompatibleVersionException(
          "Cannot open the registry with this universe: "
              + String.join("; ", changes.obstacles())
              + ". An upgrade only adds elements and nullable fields.");
    }
  }

  /** Makes changes of a schema take turns, so that a later one finds what the first made. */
  public static void lockSchemas(SqlSession session) {
    session.useReadCommitted();
    session.execute(Sql.of("SELECT pg_advisory_xact_lock(hashtext('armillary schema'))"));
  }

  public List<String> additions() {
    return changes.additions();
  }

  /** Makes the new tables and columns, and stores the text of the universe. */
  public void apply(SqlSession session, RegistryAttributes attributes, String text) {
    Ddl ddl = new Ddl(wanted);
    List<ElementTable> fresh = new ArrayList<>();
    for (ElementTable table : wanted.ownTables()) {
      Optional<DimensionElement> old = stored.universe().find(table.element().name());
      if (old.isEmpty()) {
        fresh.add(table);
      } else {
        table.element().metadata().stream()
            .filter(field -> !old.get().recordType().names().contains(field.name()))
            .forEach(field -> session.execute(ddl.add(table, field)));
      }
    }
    ddl.create(fresh).forEach(session::execute);
    attributes.store(RegistryAttributes.UNIVERSE, text);
    SchemaDigest.store(session, attributes, wanted);
  }
}

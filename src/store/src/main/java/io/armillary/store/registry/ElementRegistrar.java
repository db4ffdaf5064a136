package io.armillary.store.registry;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.RegistryException;
import io.armillary.core.universe.UniverseChanges;
import io.armillary.core.universe.UniverseText;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.schema.RangePartitions;
import io.armillary.store.schema.RegistryAttributes;
import io.armillary.store.schema.SchemaDigest;
import io.armillary.store.schema.UniverseUpgrade;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Logger;

/** Makes what an element needs while nodes run, and has each node follow the stored universe. */
public final class ElementRegistrar {
  private static final String REGISTERED = "registered:";

  private final Database database;
  private final Catalog catalog;

  private final RecordEntities entities;
  private final ChangeLog log;
  private final Consumer<DimensionUniverse> checkUniverse;

  ElementRegistrar(
      Database database,
      Catalog catalog,
      RecordEntities entities,
      ChangeLog log,
      Consumer<DimensionUniverse> checkUniverse) {
    this.database = database;
    this.catalog = catalog;

    this.entities = entities;
    this.log = log;
    this.checkUniverse = checkUniverse;
  }

  /**
   * Makes sure that this layer can hold an element, which may be of a universe that adds to the
   * registry's. It must be called outside any transaction.
   *
   * @return the element of that name in the universe that the registry then has
   */
  public DimensionElement register(DimensionElement element) {
    if (!catalog.knows(element.universe())) {
      grow(element.universe());
    }
    DimensionElement own = catalog.universe().element(element.name());
    if (own.hasOwnTable()) {
      ElementTable table = catalog.table(own);
      database.run(
          session -> {
            UniverseUpgrade.lockSchemas(session);
            RegistryAttributes attributes = attributes(session);
            SchemaDigest.verify(session, attributes, List.of(table.spec()));
            if (table.layers().isPresent() && attributes.find(REGISTERED + own).isEmpty()) {
              database.checkWritable();
              attributes.store(REGISTERED + own, "true");
            }
          });
    }
    return own;
  }

  /**
   * Has PostgreSQL partition an element's table, by ranges of some width of a parent's key. It must
   * be called outside any transaction.
   *
   * @return that parent
   */
  public Dimension partition(DimensionElement element, long width) {
    if (width < 1) {
      throw new InvalidQueryException(
          "Cannot partition " + element + ": the width is 1 or more, not " + width + ".");
    }
    database.checkWritable();
    return database.call(
        session -> {
          UniverseUpgrade.lockSchemas(session);
          RangePartitions partitions = new RangePartitions(session, catalog, element);
          partitions.apply(attributes(session), width);
          return partitions.key();
        });
  }

  /** Returns whether this layer has records of an element, was readied for it, or alone has it. */
  public boolean holds(DimensionElement element) {
    DimensionElement stored = element.viewOf().orElse(element);
    return !stored.hasOwnTable()
        || catalog.table(stored).layers().isEmpty()
        || database.call(
            session ->
                session.exists(Sql.of("SELECT FROM {}", catalog.table(stored).name()))
                    || attributes(session).find(REGISTERED + stored).isPresent());
  }

  /** Takes up the stored universe, if another node has added to it or a failover has lost some. */
  void follow() {
    try {
      adoptStored();
    } catch (RegistryException e) {
      if (!database.background().isShutdown()) {
        Logger.getLogger(ElementRegistrar.class.getName())
            .warning("This node keeps the universe that it has. " + e.getMessage());
      }
    }
  }

  private void grow(DimensionUniverse universe) {
    checkUniverse.accept(universe);
    database.run(
        session -> {
          UniverseUpgrade.lockSchemas(session);
          RegistryAttributes attributes = attributes(session);
          Catalog stored = catalog.with(attributes.universe());
          UniverseUpgrade upgrade = new UniverseUpgrade(stored, catalog.with(universe));
          if (!upgrade.additions().isEmpty()) {
            database.checkWritable();
            SchemaDigest.verify(
                session, attributes, stored.ownTables().stream().map(ElementTable::spec).toList());
            // A change of a table that waits for a lock holds up every later query of that table.
            session.execute(Sql.of("SET LOCAL lock_timeout = '5s'"));
            upgrade.apply(session, attributes, UniverseText.of(universe));
            log.appendUniverseChange(session);
          }
        });
    adoptStored();
  }

  /** Reads under the lock, so that an older universe never replaces a newer one. */
  private synchronized void adoptStored() {
    DimensionUniverse stored = database.call(session -> attributes(session).universe());
    if (adds(stored, catalog.universe())) {
      checkUniverse.accept(stored);
      catalog.growTo(mapped(stored));
    } else if (adds(catalog.universe(), stored)) {
      catalog.shrinkTo(mapped(stored), known -> adds(known, stored));
    }
  }

  private Catalog mapped(DimensionUniverse universe) {
    Catalog tables = catalog.with(universe);
    entities.map(tables);
    return tables;
  }

  private static boolean adds(DimensionUniverse larger, DimensionUniverse smaller) {
    UniverseChanges changes = UniverseChanges.between(smaller, larger);
    return changes.obstacles().isEmpty() && !changes.additions().isEmpty();
  }

  private RegistryAttributes attributes(SqlSession session) {
    return new RegistryAttributes(session, catalog.schema());
  }
}

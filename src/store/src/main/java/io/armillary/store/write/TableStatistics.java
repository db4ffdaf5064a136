package io.armillary.store.write;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.RegistryException;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;

/**
 * Refreshes the planner's statistics once a table has grown by half, sooner than autovacuum would.
 */
public final class TableStatistics {
  private final Database database;
  private final Catalog catalog;

  /** How many more rows each table takes before it is looked at again. */
  private final Map<DimensionElement, Long> allowance = new ConcurrentHashMap<>();

  public TableStatistics(Database database, Catalog catalog) {
    this.database = database;
    this.catalog = catalog;
  }

  /** Takes note of committed rows. */
  public void note(DimensionElement element, long inserted) {
    if (inserted == 0) {
      return;
    }
    Sql table = catalog.table(element).name();
    try {
      allowance.computeIfAbsent(
          element, first -> database.call(session -> knownRows(session, table)) / 2);
      if (requireNonNull(allowance.merge(element, -inserted, Long::sum)) < 0) {
        allowance.put(
            element,
            database.call(
                session -> {
                  session.execute(Sql.of("ANALYZE (SKIP_LOCKED) {}", table));
                  return Math.max(100, knownRows(session, table) / 2);
                }));
      }
    } catch (RegistryException e) {
      Logger.getLogger(TableStatistics.class.getName())
          .warning(
              "The records of "
                  + element
                  + " are stored, but its statistics are stale. "
                  + e.getMessage());
    }
  }

  /** Returns how many rows a table had when it was last analysed. */
  public static long knownRows(SqlSession session, Sql table) {
    return session.number(
        Sql.of(
            "SELECT greatest(reltuples, 0)::int8 FROM pg_class WHERE oid = to_regclass({})",
            Sql.text(table.toString())));
  }
}

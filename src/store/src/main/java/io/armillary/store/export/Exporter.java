package io.armillary.store.export;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.query.BoundQuery;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams records from one snapshot of the primary, element by element and parents first. */
public final class Exporter {
  private final Database database;
  private final Catalog catalog;
  private final QueryEngine engine;

  public Exporter(Database database, Catalog catalog, QueryEngine engine) {
    this.database = database;
    this.catalog = catalog;
    this.engine = engine;
  }

  /** Streams every record, or those of a query with all that they need and populate. */
  public void forEachRecord(
      @Nullable BoundQuery query, Cancellation cancellation, Consumer<DimensionRecord> action) {

    database.call(
        cancellation,
        session -> {
          session.useOneSnapshot();
          if (query == null) {
            catalog.ownTables().forEach(table -> forEachRecord(session, table, action));
            return true;
          }
          try (ExportSelection selection =
              new ExportSelection(session, catalog, query.group().universe())) {
            selection.select(engine, query);
            selection.tables().forEach(table -> selection.forEachRecord(table, action));
          }
          return true;
        });
  }

  private static void forEachRecord(
      SqlSession session, ElementTable table, Consumer<DimensionRecord> action) {
    session.forEach(
        Sql.of(
            "SELECT {} FROM {} t ORDER BY {}",
            Sql.names(table.columns()),
            table.source(),
            Sql.names(table.primaryKey())),
        table::read,
        action);
  }
}

package io.armillary.store.export;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.List;

/**
 * The keys of the records that an export by query holds, in temporary tables since they may be
 * many.
 */
final class ExportSelection {
  private static final int BLOCK = 8192;

  private final SqlSession session;
  private final Catalog catalog;

  private ExportSelection(SqlSession session, Catalog catalog) {
    this.session = session;
    this.catalog = catalog;
  }

  static ExportSelection of(
      SqlSession session, Catalog catalog, QueryEngine engine, BoundQuery query) {
    ExportSelection selection = new ExportSelection(session, catalog);
    for (ElementTable table : catalog.ownTables()) {
      Sql columns = Sql.names(table.keyColumns());
      session.execute(
          Sql.of(
              "CREATE TEMPORARY TABLE {} ON COMMIT DROP AS SELECT {} FROM {} WITH NO DATA",
              selection.keys(table),
              columns,
              table.name()));
      session.execute(Sql.of("CREATE UNIQUE INDEX ON {} ({})", selection.keys(table), columns));
    }
    DimensionGroup group = query.answer().group();
    List<DataCoordinate> block = new ArrayList<>();
    engine.run(
        session,
        query.answering(Answer.of(group)),
        row -> {
          block.add(row.dataId());
          if (block.size() == BLOCK) {
            selection.seed(group, block);
          }
        });
    selection.seed(group, block);
    selection.close();
    return selection;
  }

  /** Returns the chosen rows of a table, as what follows {@code FROM}. */
  Sql rows(ElementTable table) {
    return Sql.of(
        "{} JOIN {} chosen USING ({})", table.name(), keys(table), Sql.names(table.keyColumns()));
  }

  private void seed(DimensionGroup group, List<DataCoordinate> block) {
    for (DimensionElement element : group.elements()) {
      if (element.hasOwnTable()) {
        ElementTable table = catalog.table(element);
        add(
            table,
            Sql.of(
                "SELECT * FROM {}",
                Sql.rows(
                    table.keyTypes(),
                    block.stream().map(dataId -> dataId.keyOf(element)).distinct().toList())));
      }
    }
    block.clear();
  }

  /** Adds parents and populated combinations until nothing is new. */
  private void close() {
    long added;
    do {
      added = 0;
      catalog.ownTables().forEach(table -> session.execute(Sql.of("ANALYZE {}", keys(table))));
      for (ElementTable table : Lists.reverse(catalog.ownTables())) {
        added += populate(table);
        for (Dimension parent : table.parents()) {
          added +=
              add(
                  catalog.table(parent),
                  Sql.of(
                      "SELECT DISTINCT {} FROM {}",
                      Sql.names(table.keyColumns(parent.required())),
                      rows(table)));
        }
      }
    } while (added > 0);
  }

  private long populate(ElementTable table) {
    return table
        .element()
        .populatedBy()
        .filter(table.parents()::contains)
        .map(
            source ->
                add(
                    table,
                    Sql.of(
                        "SELECT {} FROM {} WHERE ({}) IN (SELECT * FROM {})",
                        Sql.names(table.keyColumns()),
                        table.name(),
                        Sql.names(table.keyColumns(source.required())),
                        keys(catalog.table(source)))))
        .orElse(0L);
  }

  private long add(ElementTable table, Sql query) {
    return session.execute(Sql.of("INSERT INTO {} {} ON CONFLICT DO NOTHING", keys(table), query));
  }

  private Sql keys(ElementTable table) {
    return Sql.name("pg_temp", "_keys" + catalog.ownTables().indexOf(table));
  }
}

package io.armillary.store.export;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The records of an export by query: those of its rows, their parents, and what they populate. */
final class ExportSelection implements AutoCloseable {
  private final SqlSession session;
  private final Catalog catalog;
  private final List<ElementTable> tables;
  private final Map<DimensionElement, KeySet> keys = new HashMap<>();

  ExportSelection(SqlSession session, Catalog catalog, DimensionUniverse universe) {
    this.tables = catalog.ownTables(universe);
    this.session = session;
    this.catalog = catalog;
    tables.forEach(table -> keys.put(table.element(), new KeySet(table)));
  }

  List<ElementTable> tables() {
    return tables;
  }

  /** Selects the records of a query's rows, and then their relatives until nothing is new. */
  void select(QueryEngine engine, BoundQuery query) {
    DimensionGroup group = query.answer().group();
    List<DimensionElement> stored =
        group.elements().stream().filter(DimensionElement::hasOwnTable).toList();
    engine.run(
        session,
        query.answering(Answer.of(group)),
        row -> {
          DataCoordinate dataId = row.dataId();
          stored.forEach(element -> keysOf(element).add(dataId.keyOf(element)));
        });
    for (boolean growing = true; growing; ) {
      growing = false;
      for (ElementTable table : Lists.reverse(tables)) {
        growing |= keysOf(table.element()).takeNew(block -> addRelatives(table, block));
      }
    }
  }

  /** Streams the selected records of a table, in the order of its primary key. */
  void forEachRecord(ElementTable table, Consumer<DimensionRecord> action) {
    keysOf(table.element())
        .forEachBlock(
            block ->
                session.forEach(
                    Sql.of(
                        "SELECT {} FROM {} ORDER BY {}",
                        Sql.names(table.columns()),
                        matching(table, table, block),
                        Sql.names(table.primaryKey())),
                    table::read,
                    action));
  }

  @Override
  public void close() {
    keys.values().forEach(KeySet::close);
  }

  private void addRelatives(ElementTable table, List<List<@Nullable Object>> block) {
    for (Dimension parent : table.parents()) {
      addKeys(
          catalog.table(parent),
          table.keyColumns(parent.required()),
          matching(table, table, block));
    }
    for (ElementTable child : tables) {
      if (child
          .element()
          .populatedBy()
          .filter(child.parents()::contains)
          .filter(table.element()::equals)
          .isPresent()) {
        addKeys(child, child.keyColumns(), matching(child, table, block));
      }
    }
  }

  private void addKeys(ElementTable target, List<String> columns, Sql rows) {
    session.forEach(
        Sql.of("SELECT DISTINCT {} FROM {}", Sql.names(columns), rows),
        target::readKey,
        keysOf(target.element())::add);
  }

  /** Returns, as what follows {@code FROM}, the rows of a table that hold some keys of an owner. */
  private static Sql matching(
      ElementTable table, ElementTable owner, List<List<@Nullable Object>> block) {
    return table.matching(table.source(), table.keyColumns(owner.element().required()), block);
  }

  private KeySet keysOf(DimensionElement element) {
    return requireNonNull(keys.get(element));
  }
}

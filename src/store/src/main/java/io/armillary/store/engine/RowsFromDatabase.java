package io.armillary.store.engine;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.plan.JoinGraph;
import io.armillary.store.plan.Planner;
import io.armillary.store.plan.QueryPlan;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run of a query on the database. SQL removes repeats, orders and limits if one statement gives
 * the whole answer, and Java does otherwise.
 */
final class RowsFromDatabase implements FoundRows {
  private final SqlSession session;
  private final RecordEntities entities;
  private final Projection projection;
  private final BoundQuery query;
  private final QueryPlan plan;

  RowsFromDatabase(
      SqlSession session,
      Projection projection,
      JoinGraph graph,
      Catalog catalog,
      RecordEntities entities) {
    this.entities = entities;
    this.session = session;
    this.projection = projection;
    this.query = projection.query();
    this.plan = Planner.plan(graph, projection.columns(), session, catalog);
  }

  @Override
  public void forEach(Consumer<@Nullable Object[]> action) {
    asSql()
        .ifPresentOrElse(
            sql ->
                session.forEach(sql, plan.asSql().orElseThrow().reader(projection.terms()), action),
            () ->
                new RowFinisher(projection, session.cancellation())
                    .run(plan::run, plan.layout(), List.of(), action));
  }

  @Override
  public long count() {
    return asSql()
        .map(sql -> session.number(Sql.of("SELECT count(*) FROM ({}) answer", sql)))
        .orElseGet(FoundRows.super::count);
  }

  @Override
  public List<DimensionRecord> records(DimensionElement element, Set<List<Object>> keys) {
    return entities.fetch(session, element, keys);
  }

  /** Returns a statement for the columns of all rows, if one gives them all and none twice. */
  Optional<Sql> subquery() {
    return plan.asSql()
        .filter(fragment -> !projection.mayRepeat())
        .map(fragment -> fragment.subquery(query.answer().columns()));
  }

  List<String> describe() {
    List<String> lines = new ArrayList<>(plan.describe());
    String where = asSql().isPresent() ? ", in the database." : ".";
    if (projection.mayRepeat()) {
      lines.add("Drop repeats of " + query.answer().identity() + where);
    }
    if (!query.order().isEmpty()) {
      lines.add(
          "Order by "
              + query.order().stream()
                  .map(key -> (key.descending() ? "-" : "") + key.term())
                  .collect(joining(", "))
              + where);
    }
    if (query.limit() != BoundQuery.NO_LIMIT) {
      lines.add("Stop after " + query.limit() + " rows" + where);
    }
    return lines;
  }

  private Optional<Sql> asSql() {
    return plan.asSql()
        .filter(fragment -> projection.hasDefiniteOrder())
        .map(
            fragment -> {
              // The first row needs no other to tell that it is no repeat.
              Sql sql =
                  fragment.select(
                      projection.terms(), projection.mayRepeat() && query.limit() > 1, Sql.TRUE);
              List<Sql> keys =
                  query.order().stream()
                      .map(
                          key ->
                              Sql.of(
                                  !key.descending()
                                      ? "{}"
                                      : isNullable(key.term()) ? "{} DESC NULLS LAST" : "{} DESC",
                                  Sql.number(projection.indexOf(key.term()) + 1L)))
                      .toList();
              Sql ordered = keys.isEmpty() ? sql : Sql.of("{} ORDER BY {}", sql, Sql.list(keys));
              return query.limit() == BoundQuery.NO_LIMIT
                  ? ordered
                  : Sql.of("{} LIMIT {}", ordered, Sql.value(SqlType.INT, query.limit()));
            });
  }

  /** An index serves a descending order only if nulls come first, which a key does not mind. */
  static boolean isNullable(Term term) {
    return !(term instanceof Term.Reference reference) || reference.column().spec().nullable();
  }
}

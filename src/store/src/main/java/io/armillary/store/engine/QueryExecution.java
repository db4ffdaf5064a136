package io.armillary.store.engine;

import static java.util.stream.Collectors.joining;

import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.core.spill.Distinct;
import io.armillary.core.spill.Sorter;
import io.armillary.store.plan.JoinGraph;
import io.armillary.store.plan.Planner;
import io.armillary.store.plan.QueryPlan;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One run of a query. SQL removes repeats, orders and limits if one statement gives the whole
 * answer, and Java does otherwise.
 */
final class QueryExecution {
  /** Ends the plan once the limit is reached. */
  private static final class LimitReached extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LimitReached() {
      super(null, null, false, false);
    }
  }

  private final SqlSession session;
  private final Projection projection;
  private final BoundQuery query;
  private final QueryPlan plan;

  QueryExecution(
      SqlSession session, Projection projection, StorageLookup storages, Catalog catalog) {
    this.session = session;
    this.projection = projection;
    this.query = projection.query();
    this.plan =
        Planner.plan(
            JoinGraph.of(query, projection.columns(), storages, catalog),
            projection.columns(),
            session,
            catalog);
  }

  void run(Consumer<@Nullable Object[]> action) {
    asSql()
        .ifPresentOrElse(
            sql ->
                session.forEach(sql, plan.asSql().orElseThrow().reader(projection.terms()), action),
            () -> runInJava(action));
  }

  long count() {
    return asSql()
        .map(sql -> session.number(Sql.of("SELECT count(*) FROM ({}) answer", sql)))
        .orElseGet(
            () -> {
              LongAdder rows = new LongAdder();
              runInJava(row -> rows.increment());
              return rows.sum();
            });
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

  private void runInJava(Consumer<@Nullable Object[]> action) {
    if (query.limit() == 0) {
      return;
    }
    Consumer<@Nullable Object[]> limited = limited(action);
    boolean ordered = !query.order().isEmpty();
    try (Sorter sorter = new Sorter(projection.order(), query.limit(), Sorter.BUDGET)) {
      Consumer<@Nullable Object[]> unique = ordered ? sorter::add : limited;
      try (Distinct distinct =
          new Distinct(
              projection.identityWidth(),
              projection.hasDefiniteOrder() ? null : projection.order(),
              Sorter.BUDGET,
              unique)) {
        Consumer<@Nullable Object[]> found = projection.mayRepeat() ? distinct::add : unique;
        UnaryOperator<@Nullable Object[]> keep = projection.from(plan.layout());
        plan.run(row -> found.accept(keep.apply(row)));
        distinct.finish();
      }
      sorter.sorted().forEachRemaining(limited);
    } catch (LimitReached expected) {
      // The limit was reached.
    }
  }

  private Consumer<@Nullable Object[]> limited(Consumer<@Nullable Object[]> action) {
    long[] left = {query.limit()};
    return row -> {
      session.cancellation().check();
      action.accept(row);
      if (--left[0] == 0) {
        throw new LimitReached();
      }
    };
  }
}

package io.armillary.store.adql;

import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableQuery.Select;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Writes a query as SQL. Its tables and columns get made-up names, so none of a user's is in it.
 */
final class QuerySql {
  private final AdqlRun run;
  private final ScalarSql scalars;

  QuerySql(AdqlRun run) {
    this.run = run;
    this.scalars = new ScalarSql(run);
  }

  Sql of(TableQuery query) {
    if (query instanceof Select select) {
      Sql sql =
          select(
              select.showing(select.items().stream().map(run::withValues).toList()),
              JoinPlanner.plan(select.from(), run));
      return select.width() == select.items().size()
          ? sql
          : columnsOf(sql, select.width(), IntStream.range(0, select.width()).boxed().toList());
    }
    if (query instanceof TableQuery.Groups groups) {
      List<Sql> keys =
          IntStream.rangeClosed(1, groups.keys().size()).mapToObj(Sql::number).toList();
      Sql rows =
          rows(
              "SELECT",
              groups.items().stream().map(run::withValues).toList(),
              JoinPlanner.plan(groups.from(), run));
      return Sql.of("{} GROUP BY {}", rows, keys.isEmpty() ? Sql.of("()") : Sql.list(keys));
    }
    TableQuery.Combination both = (TableQuery.Combination) query;
    return Sql.of(
        "({}) " + both.operator() + (both.keepsRepeats() ? " ALL ({})" : " ({})"),
        of(both.left()),
        of(both.right()));
  }

  /** Returns a selection with all its items, shown or not. */
  Sql select(Select select, JoinPlan plan) {
    Sql sql = rows(select.distinct() ? "SELECT DISTINCT" : "SELECT", select.items(), plan);
    if (!select.order().isEmpty()) {
      sql =
          Sql.of(
              "{} ORDER BY {}",
              sql,
              Sql.list(
                  select.order().stream()
                      .map(
                          key ->
                              Sql.of(
                                  !key.descending() ? "{}" : "{} DESC NULLS LAST",
                                  Sql.number(key.item() + 1L)))
                      .toList()));
    }
    if (select.limit() != TableQuery.NO_LIMIT) {
      sql = Sql.of("{} LIMIT {}", sql, Sql.value(SqlType.INT, select.limit()));
    }
    return select.offset() == 0
        ? sql
        : Sql.of("{} OFFSET {}", sql, Sql.value(SqlType.INT, select.offset()));
  }

  /** Returns some of the first columns of a statement. */
  static Sql columnsOf(Sql statement, int width, List<Integer> places) {
    return Sql.of(
        "SELECT {} FROM ({}) {}",
        Sql.list(places.stream().map(place -> Sql.name("q", "c" + place)).toList()),
        statement,
        heading("q", width));
  }

  /** Returns an alias that names a table's first columns c0, c1 and so on. */
  static Sql heading(String alias, int width) {
    return width == 0
        ? Sql.name(alias)
        : Sql.of(
            "{} ({})",
            Sql.name(alias),
            Sql.names(IntStream.range(0, width).mapToObj(i -> "c" + i).toList()));
  }

  private Sql rows(String keyword, List<Scalar> items, JoinPlan plan) {
    Sql shown = Sql.list(items.stream().map(scalars::of).toList());
    Sql where = scalars.all(plan.conditions());
    return Sql.of(keyword + " {} FROM {} WHERE {}", shown, from(plan).get(), where);
  }

  /**
   * Translates the conditions now and the inputs later, since an input must know all that is read
   * of it.
   */
  private Supplier<Sql> from(JoinPlan plan) {
    List<Supplier<Sql>> parts = new ArrayList<>();
    plan.inputs().forEach(input -> parts.add(input::source));
    for (JoinPlan.OuterPlan join : plan.outerJoins()) {
      Sql on = scalars.all(join.on());
      Supplier<Sql> left = side(join.left());
      Supplier<Sql> right = side(join.right());
      parts.add(
          () ->
              Sql.of(
                  join.full() ? "({} FULL JOIN {} ON {})" : "({} LEFT JOIN {} ON {})",
                  left.get(),
                  right.get(),
                  on));
    }
    return () ->
        parts.stream()
            .map(Supplier::get)
            .reduce((a, b) -> Sql.of("({} CROSS JOIN {})", a, b))
            .orElseThrow();
  }

  private Supplier<Sql> side(JoinPlan plan) {
    Sql where = scalars.all(plan.conditions());
    Supplier<Sql> rows = from(plan);
    return plan.conditions().isEmpty()
        ? rows
        : () -> Sql.of("({} JOIN (SELECT) {} ON {})", rows.get(), Sql.name(run.newAlias()), where);
  }
}

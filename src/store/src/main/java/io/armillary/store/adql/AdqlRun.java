package io.armillary.store.adql;

import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Row;
import io.armillary.core.algebra.Computations;
import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableQuery.Select;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Evaluator;
import io.armillary.core.text.Messages;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a query. The rows of one input stream straight to the caller. All else is one SQL
 * statement, into which the inputs that need Java go as bound arrays.
 */
final class AdqlRun {
  private final QueryEngine engine;
  private final HeldRows held;
  private final Cancellation cancellation;
  private final @Nullable SqlSession session;
  private final TableQuery whole;
  private final Map<TableUse, JoinInput> inputs = new HashMap<>();
  private int aliases;

  AdqlRun(
      QueryEngine engine,
      TableQuery whole,
      HeldRows held,
      Cancellation cancellation,
      @Nullable SqlSession session) {
    this.engine = engine;
    this.whole = whole;
    this.held = held;
    this.cancellation = cancellation;
    this.session = session;
  }

  /**
   * Answers, if one query of the engine will do, and returns whether it did. That may need no
   * connection.
   */
  boolean tryWithoutSql(Select select, Consumer<@Nullable Object[]> action) {
    JoinGroup from = select.from();
    boolean ofOneTable = from.tables().size() == 1 && from.outerJoins().isEmpty();
    if (!(ofOneTable || from.isFlat())
        || Stream.concat(from.conditions().stream(), select.items().stream())
            .anyMatch(Scalar::hasSubquery)) {
      return false;
    }
    Optional<StreamedSelect> streamed =
        StreamedSelect.of(select, JoinPlanner.plan(from, this))
            .filter(
                plan ->
                    plan.input().engineQueries() <= 1
                        && !(plan.input() instanceof SubqueryInput derived && derived.needsSql()));
    streamed.ifPresent(plan -> plan.run(cancellation, action));
    return streamed.isPresent();
  }

  /** Streams the rows of a query that reads nothing around it. */
  void rows(TableQuery query, Consumer<@Nullable Object[]> action) {
    if (!query.outerCells().isEmpty()) {
      throw new InvalidQueryException(
          "Cannot answer the query: it applies geometry to a subquery that reads the query around it. Make that a join.");
    }
    if (!(query instanceof Select asked)) {
      fetch(new QuerySql(this).of(query), query.types(), action);
      return;
    }
    Select select = asked.showing(asked.items().stream().map(this::withValues).toList());
    JoinPlan plan = JoinPlanner.plan(select.from(), this);
    StreamedSelect.of(select, plan)
        .ifPresentOrElse(
            streamed -> streamed.run(cancellation, action),
            () -> finishInJava(select, plan, action));
  }

  /**
   * Asks SQL only for what the shown geometry is computed from, so that no table is read whole for
   * it.
   */
  private void finishInJava(Select select, JoinPlan plan, Consumer<@Nullable Object[]> action) {
    List<Scalar> parts = new ArrayList<>();
    TableUse fetched = new TableUse.Listed(List.of());
    Function<Scalar, Cell> cellOf =
        part -> {
          if (!parts.contains(part)) {
            parts.add(part);
          }
          return new Cell(fetched, parts.indexOf(part), part.type());
        };
    List<TableQuery.SortKey> order =
        select.order().stream()
            .map(
                key ->
                    new TableQuery.SortKey(
                        cellOf.apply(select.items().get(key.item())).index(), key.descending()))
            .toList();
    List<Evaluator> shown =
        select.items().stream()
            .limit(select.width())
            .map(
                item ->
                    item.replace(
                        part ->
                            select.distinct()
                                    || part instanceof Scalar.Subquery
                                    || !(part instanceof Fixed || part.needsJava())
                                ? cellOf.apply(part)
                                : null))
            .map(item -> Computations.of(item, Cell::index))
            .toList();
    Select inSql =
        new Select(
            select.from(),
            parts,
            parts.size(),
            select.distinct(),
            order,
            select.offset(),
            select.limit());
    fetch(
        new QuerySql(this).select(inSql, plan),
        inSql.types(),
        row -> action.accept(JoinInput.evaluate(shown, row)));
  }

  private void fetch(Sql sql, List<ScalarType> types, Consumer<@Nullable Object[]> action) {
    session().forEach(sql, row -> SqlValues.read(row, types), action);
  }

  /** Puts in the value of each subquery that has just one, so that an index can search for it. */
  Scalar withValues(Scalar scalar) {
    if (!scalar.hasSubquery()) {
      return scalar;
    }
    try {
      return scalar.replace(
          part ->
              part instanceof Scalar.Subquery subquery
                      && subquery.use() == Scalar.Use.VALUE
                      && subquery.cells().isEmpty()
                  ? value(subquery.query())
                  : null);
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(Messages.cannot("use the value of a subquery", e));
    }
  }

  private Fixed value(TableQuery query) {
    List<@Nullable Object[]> found = new ArrayList<>();
    rows(query.atMost(2), found::add);
    if (found.size() > 1) {
      throw severalRows();
    }
    return new Fixed(found.isEmpty() ? null : found.get(0)[0], query.types().get(0));
  }

  static InvalidQueryException severalRows() {
    return new InvalidQueryException(
        "Cannot answer the query: a subquery that stands for one value gives several rows.");
  }

  /**
   * Runs a query of the engine. The sky cache has a snapshot of its own, so it serves only a query
   * that reads all of the statement's records at once.
   */
  void records(BoundQuery query, Set<TableUse> tables, boolean onlyReading, Consumer<Row> action) {
    if (session == null) {
      engine.run(query, cancellation, action);
    } else if (onlyReading && tables.containsAll(whole.recordTables())) {
      engine.runCached(session, query, action);
    } else {
      engine.run(session, query, action);
    }
  }

  Optional<Sql> recordsAsSql(BoundQuery query) {
    return engine.asSql(session(), query);
  }

  Optional<String> soleValue(GovernorDimension governor) {
    return engine.soleValue(governor);
  }

  HeldRows held() {
    return held;
  }

  Cancellation cancellation() {
    return cancellation;
  }

  /** Notes that an input now gives the cells of its tables. */
  <T extends JoinInput> T register(T input) {
    input.tables().forEach(table -> inputs.put(table, input));
    return input;
  }

  /** Returns the input that gives all of a scalar's cells, if one does. */
  Optional<JoinInput> inputOf(Scalar scalar) {
    return scalar.cells().stream()
        .findFirst()
        .map(cell -> inputs.get(cell.table()))
        .filter(input -> scalar.readsOnly(input.tables()));
  }

  String newAlias() {
    return "a" + aliases++;
  }

  private SqlSession session() {
    return Objects.requireNonNull(session);
  }
}

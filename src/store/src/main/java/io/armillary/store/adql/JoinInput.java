package io.armillary.store.adql;

import io.armillary.core.algebra.Computations;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.query.Evaluator;
import io.armillary.store.sql.Sql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One or more tables that give their rows together, with the conditions that concern them alone.
 */
abstract sealed class JoinInput permits RecordsInput, RowsInput, SubqueryInput, SkyPairInput {
  final AdqlRun run;
  private final Set<TableUse> tables;
  private final List<Scalar> filters = new ArrayList<>();
  private final Map<Scalar, Sql> columns = new LinkedHashMap<>();
  private final String alias;

  JoinInput(AdqlRun run, Set<TableUse> tables) {
    this.run = run;
    this.tables = tables;
    this.alias = run.newAlias();
  }

  /** Streams some cells of each row, before the {@link #filters}. */
  abstract void read(List<Cell> cells, Consumer<@Nullable Object[]> action);

  /** Returns a statement for what {@link #read} gives, if there is one. */
  Optional<Sql> asSql(List<Cell> cells) {
    return Optional.empty();
  }

  /** Returns how many queries of the engine one reading takes. */
  int engineQueries() {
    return 0;
  }

  /** Returns whether its rows must pass through Java, whatever is wanted of them. */
  boolean needsJava() {
    return filters.stream().anyMatch(Scalar::needsJava);
  }

  /** Keeps only the rows that meet a condition. It has no subquery. */
  void restrict(Scalar condition) {
    filters.add(condition);
  }

  /** Notes that another part of the statement reads its rows too. */
  void markShared() {}

  final Set<TableUse> tables() {
    return tables;
  }

  /** Returns the conditions that are applied after reading. */
  final List<Scalar> filters() {
    return filters;
  }

  /** Returns some cells, and then the others that the {@link #filters} read. */
  final List<Cell> withFiltered(Set<Cell> wanted) {
    Set<Cell> cells = new LinkedHashSet<>(wanted);
    filters.forEach(filter -> filter.addCells(cells));
    return List.copyOf(cells);
  }

  /** Returns the test of all the {@link #filters}, for rows that have each cell in some place. */
  final Evaluator filter(ToIntFunction<Cell> places) {
    return Evaluator.junction(
        filters.stream().map(filter -> Computations.of(filter, places)).toList(), false);
  }

  /** Streams some scalars of each row. */
  final void stream(List<Scalar> wanted, Consumer<@Nullable Object[]> action) {
    Set<Cell> used = new LinkedHashSet<>();
    wanted.forEach(scalar -> scalar.addCells(used));
    List<Cell> cells = withFiltered(used);
    Evaluator passes = filter(cells::indexOf);
    List<Evaluator> values =
        wanted.stream().map(scalar -> Computations.of(scalar, cells::indexOf)).toList();
    boolean asRead = cells.equals(wanted);
    read(
        cells,
        row -> {
          run.cancellation().check();
          if (passes.holds(row)) {
            action.accept(asRead ? row : evaluate(values, row));
          }
        });
  }

  static @Nullable Object[] evaluate(List<Evaluator> evaluators, @Nullable Object[] row) {
    @Nullable Object[] values = new Object[evaluators.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = evaluators.get(i).evaluate(row);
    }
    return values;
  }

  /** Returns how SQL names a cell of this input, or a value that Java computes from its cells. */
  final Sql column(Scalar scalar) {
    return columns.computeIfAbsent(scalar, first -> Sql.name(alias, "c" + columns.size()));
  }

  /**
   * Returns the rows as what follows {@code FROM}. Every {@link #column} must have been asked for.
   */
  final Sql source() {
    if (!needsJava() && columns.keySet().stream().allMatch(Cell.class::isInstance)) {
      Sql passes = new ScalarSql(run).all(filters);
      Optional<Sql> rows = asSql(columns.keySet().stream().map(Cell.class::cast).toList());
      if (rows.isPresent()) {
        return Sql.of(
            "(SELECT * FROM ({}) {} WHERE {}) {}",
            rows.get(),
            QuerySql.heading(alias, columns.size()),
            passes,
            Sql.name(alias));
      }
    }
    List<Scalar> wanted = List.copyOf(columns.keySet());
    Sql rows =
        SqlValues.table(
            wanted.stream().map(Scalar::type).toList(),
            run.held().collect(sink -> stream(wanted, sink)));
    return Sql.of("{} {}", rows, QuerySql.heading(alias, wanted.size()));
  }
}

package io.armillary.store.adql;

import io.armillary.core.algebra.Computations;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.query.Evaluator;
import io.armillary.store.sql.Sql;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of a query in {@code FROM}. */
final class SubqueryInput extends JoinInput {
  private final TableQuery query;
  private final Optional<StreamedCounts> counts;
  private @Nullable List<@Nullable Object[]> kept;

  SubqueryInput(AdqlRun run, TableUse.Derived table) {
    super(run, Set.of(table));
    this.query = table.query();
    this.counts = StreamedCounts.of(query, run);
  }

  /** Returns whether reading it takes a statement of SQL. */
  boolean needsSql() {
    return counts.isEmpty();
  }

  @Override
  boolean needsJava() {
    return counts.isPresent() || super.needsJava();
  }

  @Override
  int engineQueries() {
    return counts.map(counted -> counted.input().engineQueries()).orElse(0);
  }

  private void rows(Consumer<@Nullable Object[]> action) {
    counts.ifPresentOrElse(
        counted -> counted.run(run.held(), action), () -> run.rows(query, action));
  }

  /** Runs the query once, since a second run of one with {@code TOP} may give other rows. */
  @Override
  void markShared() {
    if (kept == null) {
      kept = run.held().collect(this::rows);
    }
  }

  @Override
  void read(List<Cell> cells, Consumer<@Nullable Object[]> action) {
    List<Evaluator> values =
        cells.stream().map(cell -> Computations.of(cell, Cell::index)).toList();
    Consumer<@Nullable Object[]> chosen = row -> action.accept(evaluate(values, row));
    if (kept == null) {
      rows(chosen);
    } else {
      kept.forEach(chosen);
    }
  }

  @Override
  Optional<Sql> asSql(List<Cell> cells) {
    return kept != null
        ? Optional.empty()
        : Optional.of(
            QuerySql.columnsOf(
                new QuerySql(run).of(query),
                query.types().size(),
                cells.stream().map(Cell::index).toList()));
  }
}

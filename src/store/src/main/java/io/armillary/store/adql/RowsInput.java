package io.armillary.store.adql;

import io.armillary.core.algebra.Computations;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.query.Evaluator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Rows that are in memory. */
final class RowsInput extends JoinInput {
  private final List<@Nullable Object[]> rows;

  RowsInput(AdqlRun run, TableUse.Listed table) {
    super(run, Set.of(table));
    this.rows = table.rows();
  }

  /**
   * Makes an input of the distinct values that a region has in another, and returns its one cell.
   */
  static Cell distinctRegions(AdqlRun run, JoinInput input, Scalar region) {
    input.markShared();
    Set<Object> seen = new HashSet<>();
    List<@Nullable Object[]> rows =
        run.held()
            .collect(
                sink -> {
                  Consumer<@Nullable Object[]> once =
                      row -> {
                        if (row[0] != null && seen.add(row[0])) {
                          sink.accept(row);
                        }
                      };
                  input.stream(List.of(region), once);
                  // An outer join may add a row of nulls to the input.
                  once.accept(new @Nullable Object[] {Computations.ofNulls(region)});
                });
    TableUse.Listed table = new TableUse.Listed(rows);
    run.register(new RowsInput(run, table));
    return new Cell(table, 0, ScalarType.REGION);
  }

  @Override
  boolean needsJava() {
    return true;
  }

  @Override
  void read(List<Cell> cells, Consumer<@Nullable Object[]> action) {
    List<Evaluator> values = cells.stream().map(RowsInput::widened).toList();
    rows.forEach(row -> action.accept(evaluate(values, row)));
  }

  private static Evaluator widened(Cell cell) {
    int place = cell.index();
    return switch (cell.type()) {
      case INTEGER -> row -> row[place] instanceof Number number ? number.longValue() : null;
      case DOUBLE -> row -> row[place] instanceof Number number ? number.doubleValue() : null;
      default -> row -> row[place];
    };
  }
}

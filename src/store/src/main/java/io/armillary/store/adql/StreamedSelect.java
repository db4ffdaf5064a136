package io.armillary.store.adql;

import com.google.common.math.LongMath;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableQuery.Select;
import io.armillary.core.spill.Distinct;
import io.armillary.core.spill.EnoughRows;
import io.armillary.core.spill.Sorter;
import io.armillary.store.sql.Cancellation;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A selection from one input, whose rows go to the caller without a second trip to the database.
 */
record StreamedSelect(Select select, JoinInput input) {
  /** Returns the selection, unless it needs SQL or SQL would do it better. */
  static Optional<StreamedSelect> of(Select select, JoinPlan plan) {
    if (plan.soleInput().isEmpty()
        || select.items().stream()
            .anyMatch(
                item -> item.hasSubquery() || (select.distinct() && !item.type().isOrdered()))) {
      return Optional.empty();
    }
    JoinInput input = plan.inputs().get(0);
    Stream<Scalar> compared =
        select.distinct()
            ? select.items().stream()
            : select.order().stream().map(key -> select.items().get(key.item()));
    boolean plain =
        !select.distinct()
            && input instanceof RecordsInput records
            && records.isFullyIndexed()
            && select.order().stream()
                .allMatch(key -> select.items().get(key.item()) instanceof Cell);
    return plain || input.needsJava() || compared.anyMatch(Scalar::needsJava)
        ? Optional.of(new StreamedSelect(select, input))
        : Optional.empty();
  }

  void run(Cancellation cancellation, Consumer<@Nullable Object[]> action) {
    long end = LongMath.saturatedAdd(select.offset(), select.limit());
    if (select.limit() == 0) {
      return;
    }
    long[] seen = {0};
    Consumer<@Nullable Object[]> window =
        row -> {
          cancellation.check();
          if (seen[0]++ >= select.offset()) {
            action.accept(row);
          }
          if (seen[0] == end) {
            throw new EnoughRows(this);
          }
        };
    boolean inOrder =
        !select.distinct()
            && ((input instanceof RecordsInput records && records.takeOrder(select, end))
                || select.order().isEmpty());
    EnoughRows.until(
        this,
        () -> {
          if (inOrder) {
            input.stream(select.items(), window);
          } else {
            sort(end, window);
          }
        });
  }

  private void sort(long end, Consumer<@Nullable Object[]> action) {

    try (Sorter sorter = new Sorter(TableQuery.SortKey.order(select.order()), end, Sorter.BUDGET)) {
      Consumer<@Nullable Object[]> unique = select.order().isEmpty() ? action : sorter::add;
      try (Distinct distinct = new Distinct(select.width(), null, Sorter.BUDGET, unique)) {
        input.stream(
            select.items(), select.distinct() ? row -> distinct.add(withOneZero(row)) : unique);
        distinct.finish();
      }
      sorter.sorted().forEachRemaining(action);
    }
  }

  /** Turns -0.0 into 0.0, which it equals in SQL but not in Java. */
  static @Nullable Object[] withOneZero(@Nullable Object[] row) {
    for (int i = 0; i < row.length; i++) {
      if (row[i] instanceof Double number && number == 0) {
        row[i] = 0.0;
      }
    }
    return row;
  }
}

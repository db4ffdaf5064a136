package io.armillary.store.engine;

import io.armillary.core.query.BoundQuery;
import io.armillary.core.spill.Distinct;
import io.armillary.core.spill.EnoughRows;
import io.armillary.core.spill.Sorter;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.sql.Cancellation;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Projects a plan's rows, drops repeats, orders and limits, for a plan that leaves those to Java.
 */
final class RowFinisher {

  private final Projection projection;
  private final BoundQuery query;
  private final Cancellation cancellation;
  private boolean planEnded;

  RowFinisher(Projection projection, Cancellation cancellation) {
    this.projection = projection;
    this.query = projection.query();
    this.cancellation = cancellation;
  }

  /**
   * Runs a plan.
   *
   * @param sortedBy the first keys of the query's order, if the plan's rows come in that order
   */
  void run(
      Consumer<Consumer<@Nullable Object[]>> plan,
      RowLayout layout,
      List<BoundQuery.Order> sortedBy,
      Consumer<@Nullable Object[]> action) {
    if (query.limit() == 0) {
      return;
    }
    Consumer<@Nullable Object[]> limited = limited(action);
    try (Sorter sorter = new Sorter(projection.order(), query.limit(), Sorter.BUDGET)) {
      Consumer<@Nullable Object[]> unique =
          query.order().isEmpty()
              ? limited
              : sortedBy.isEmpty() ? sorter::add : untilPastLimit(sortedBy, sorter);
      try (Distinct distinct =
          new Distinct(
              projection.identityWidth(),
              projection.hasDefiniteOrder() ? null : projection.order(),
              Sorter.BUDGET,
              unique)) {
        Consumer<@Nullable Object[]> found = projection.mayRepeat() ? distinct::add : unique;
        UnaryOperator<@Nullable Object[]> keep = projection.from(layout);
        EnoughRows.until(
            this,
            () -> {
              plan.accept(row -> found.accept(keep.apply(row)));
              planEnded = true;
              distinct.finish();
            });
      }
      EnoughRows.until(this, () -> sorter.sorted().forEachRemaining(limited));
    }
  }

  /** Ends the plan at the first row that comes after as many as the limit, and ties with none. */
  private Consumer<@Nullable Object[]> untilPastLimit(
      List<BoundQuery.Order> sortedBy, Sorter sorter) {
    int[] places = sortedBy.stream().mapToInt(key -> projection.indexOf(key.term())).toArray();
    @Nullable Object[] last = new Object[places.length];
    long[] taken = {0};
    return row -> {
      for (int i = 0; i < places.length; i++) {
        // Rows that were held back as possible repeats come after the plan, and in another order.
        if (!planEnded && taken[0] >= query.limit() && !Objects.equals(last[i], row[places[i]])) {
          throw new EnoughRows(this);
        }
        last[i] = row[places[i]];
      }
      taken[0]++;
      sorter.add(row);
    };
  }

  private Consumer<@Nullable Object[]> limited(Consumer<@Nullable Object[]> action) {
    long[] left = {query.limit()};
    return row -> {
      cancellation.check();
      action.accept(row);
      if (--left[0] == 0) {
        throw new EnoughRows(this);
      }
    };
  }
}

package io.armillary.store.scan;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.store.plan.FilterStep;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.tile.HeldTables;
import io.armillary.store.tile.WholeTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the records that follow from a row's keys, and applies each filter as soon as it can.
 */
final class RowCompletion {
  private final List<Predicate<@Nullable Object[]>> steps = new ArrayList<>();

  /**
   * Plans the steps.
   *
   * @param lookups the elements to look up, in an order in which their keys are known
   * @param filters those that have not run; the ones that it takes are removed
   * @param filled the slots that are filled before, to which those that it fills are added
   */
  RowCompletion(
      List<DimensionElement> lookups,
      List<FilterStep> filters,
      HeldTables held,
      RowLayout layout,
      Set<Integer> filled) {
    takeReady(filters, filled);
    for (DimensionElement element : lookups) {
      WholeTable table = requireNonNull(held.whole().get(element));
      int[] keySlots =
          element.required().stream().mapToInt(key -> layout.of(new Column.Key(key))).toArray();
      SlotCopy copy = new SlotCopy(table.columns(), layout, filled);
      steps.add(
          row -> {
            @Nullable Object[] fields = table.find(row, keySlots);
            return fields != null && copy.copy(fields, row);
          });
      takeReady(filters, filled);
    }
  }

  /** Fills a row in place, and returns whether it stays. */
  boolean complete(@Nullable Object[] row) {
    for (int i = 0; i < steps.size(); i++) {
      if (!steps.get(i).test(row)) {
        return false;
      }
    }
    return true;
  }

  private void takeReady(List<FilterStep> filters, Set<Integer> filled) {
    for (Iterator<FilterStep> waiting = filters.iterator(); waiting.hasNext(); ) {
      FilterStep filter = waiting.next();
      if (filled.containsAll(filter.slots())) {
        steps.add(filter.test());
        waiting.remove();
      }
    }
  }
}

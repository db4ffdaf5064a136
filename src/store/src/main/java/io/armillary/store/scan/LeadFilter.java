package io.armillary.store.scan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.relation.Column;
import io.armillary.core.query.Term;
import io.armillary.core.query.Upload;
import io.armillary.store.plan.FilterStep;
import io.armillary.store.plan.KeyBounds;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.tile.HeldTables;
import io.armillary.store.tile.KeyRanges;
import io.armillary.store.tile.LeadKey;
import io.armillary.store.tile.TileLayout;
import io.armillary.store.tile.WholeTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that a query does with the lead key of one side, such as a visit's band and night. It does it
 * once for each key, however many detectors and tiles share it.
 */
final class LeadFilter {
  private static final int MOST_KEPT = 50_000;
  private static final Object[] REFUSED = new Object[0];

  /** The elements that it looks up, the filters that it applies, and the columns that it gives. */
  final List<DimensionElement> lookups;

  final List<FilterStep> filters;
  final List<Column> columns = new ArrayList<>();

  /** The numbers of all the leads that pass, and maybe more. */
  final KeyRanges keys;

  private final @Nullable Object[] scratch;
  private final int[] keySlots;
  private final int[] slots;
  private final RowCompletion completion;
  private final Map<LeadKey, @Nullable Object[]> known = new HashMap<>();

  LeadFilter(
      TileLayout side,
      ScanQuery scan,
      List<FilterStep> allFilters,
      HeldTables held,
      RowLayout layout) {
    List<Column> lead = side.leadColumns();
    lookups =
        ScanQuery.reachable(
            lead.stream().map(key -> (Dimension) key.element()).toList(), scan.lookups());
    Set<Integer> filled = new HashSet<>(layout.of(lead));
    List<FilterStep> left = new ArrayList<>(allFilters);
    completion = new RowCompletion(lookups, left, held, layout, filled);
    filters = allFilters.stream().filter(filter -> filled.containsAll(filter.slots())).toList();
    layout.columns().stream()
        .filter(column -> filled.contains(layout.of(column)))
        .forEach(columns::add);
    scratch = layout.emptyRow();
    keySlots = lead.stream().mapToInt(layout::of).toArray();
    slots = columns.stream().mapToInt(layout::of).toArray();
    keys = new KeyRanges(numbers(side.numberColumn(), scan, held));
  }

  /** Returns the values of the {@link #columns} for a lead, or null if no row of it can pass. */
  @Nullable Object @Nullable [] values(LeadKey lead) {
    @Nullable Object[] values = known.get(lead);
    if (values == null) {
      values = evaluate(lead);
      if (known.size() == MOST_KEPT) {
        known.clear();
      }
      known.put(lead, values);
    }
    return values.length == 0 ? null : values;
  }

  private @Nullable Object[] evaluate(LeadKey lead) {
    for (int i = 0; i < keySlots.length; i++) {
      scratch[keySlots[i]] = lead.value(i);
    }
    if (!completion.complete(scratch)) {
      return REFUSED;
    }
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < slots.length; i++) {
      values[i] = scratch[slots[i]];
    }
    return values;
  }

  private RangeSet<Long> numbers(Column key, ScanQuery scan, HeldTables held) {
    RangeSet<Long> numbers = TreeRangeSet.create(List.of(Range.atLeast(Long.MIN_VALUE)));
    if (key.spec().type() != FieldType.INT) {
      return numbers;
    }
    WholeTable parent =
        lookups.contains(key.element()) ? requireNonNull(held.whole().get(key.element())) : null;
    for (Term condition : scan.conditions()) {
      Set<Column> read = condition.columns();
      if (read.contains(key)) {
        numbers.removeAll(KeyBounds.of(condition, key).complement());
      } else if (parent != null
          && read.stream()
              .anyMatch(
                  column ->
                      !(column.element() instanceof GovernorDimension)
                          && parent.columns().contains(column))) {
        numbers.removeAll(parent.numbersThatMayMeet(condition).complement());
      }
    }
    for (Upload upload : scan.graph().uploads()) {
      int place = upload.group().required().indexOf(key.element());
      if (place >= 0) {
        numbers.removeAll(
            KeyBounds.of(
                    Term.oneOf(key, upload.rows().stream().map(row -> row.get(place)).toList()),
                    key)
                .complement());
      }
    }
    return numbers;
  }
}

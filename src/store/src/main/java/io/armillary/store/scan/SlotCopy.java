package io.armillary.store.scan;

import com.google.common.primitives.Ints;
import io.armillary.api.relation.Column;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.tile.RowBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts values in a row's slots. A slot that is filled already holds a key, which must agree. */
final class SlotCopy {
  private final int[] sources;
  private final int[] slots;
  private final int sharedCount;

  /**
   * Plans the copy of those of some columns that a row has a slot for.
   *
   * @param filled the slots that are filled before, to which these are added
   */
  SlotCopy(List<Column> columns, RowLayout layout, Set<Integer> filled) {
    List<Integer> shared = new ArrayList<>();
    List<Integer> fresh = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      if (layout.has(columns.get(i))) {
        (filled.add(layout.of(columns.get(i))) ? fresh : shared).add(i);
      }
    }
    sharedCount = shared.size();
    shared.addAll(fresh);
    sources = Ints.toArray(shared);
    slots = new int[sources.length];
    Arrays.setAll(slots, i -> layout.of(columns.get(sources[i])));
  }

  /** Copies the values of the columns, and returns false if a key disagrees. */
  boolean copy(@Nullable Object[] values, @Nullable Object[] row) {
    for (int i = 0; i < slots.length; i++) {
      if (!put(i, values[sources[i]], row)) {
        return false;
      }
    }
    return true;
  }

  /** Does the same for the values of a block's row. */
  boolean copy(RowBlock block, int index, @Nullable Object[] row) {
    for (int i = 0; i < slots.length; i++) {
      if (!put(i, block.value(sources[i], index), row)) {
        return false;
      }
    }
    return true;
  }

  private boolean put(int i, @Nullable Object value, @Nullable Object[] row) {
    if (i < sharedCount) {
      return Objects.equals(row[slots[i]], value);
    }
    row[slots[i]] = value;
    return true;
  }
}

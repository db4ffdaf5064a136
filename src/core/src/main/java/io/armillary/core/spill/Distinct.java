package io.armillary.core.spill;

import io.armillary.core.query.Values;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes on one row for each value of the leading columns, in bounded memory. */
public final class Distinct implements AutoCloseable {
  private static final int ENTRY_BYTES = 64;

  private final int width;
  private final Consumer<@Nullable Object[]> next;
  private final Set<List<@Nullable Object>> seen = new HashSet<>();
  private final Sorter overflow;
  private long bytesLeft;

  /**
   * Makes a filter on the first {@code width} columns.
   *
   * @param preference chooses which of several equal rows to keep, or null for any. With a
   *     preference, no row is passed on before {@link #finish}.
   */
  public Distinct(
      int width,
      @Nullable Comparator<@Nullable Object[]> preference,
      long budget,
      Consumer<@Nullable Object[]> next) {
    Comparator<@Nullable Object[]> byKey =
        (a, b) -> Arrays.compare(a, 0, width, b, 0, width, (x, y) -> Values.order(x, y, false));
    this.width = width;
    this.next = next;
    this.overflow =
        new Sorter(
            preference == null ? byKey : byKey.thenComparing(preference), Long.MAX_VALUE, budget);
    this.bytesLeft = preference == null ? budget : 0;
  }

  public void add(@Nullable Object[] row) {
    @Nullable Object[] key = Arrays.copyOf(row, width);
    if (bytesLeft <= 0) {
      if (!seen.contains(Arrays.asList(key))) {
        overflow.add(row);
      }
    } else if (seen.add(Arrays.asList(key))) {
      bytesLeft -= ENTRY_BYTES + MemorySize.ofRow(key);
      next.accept(row);
    }
  }

  /** Passes on the rows that were held back for sorting. */
  public void finish() {
    seen.clear();
    @Nullable Object[] last = null;
    for (Iterator<@Nullable Object[]> rows = overflow.sorted(); rows.hasNext(); ) {
      @Nullable Object[] row = rows.next();
      if (last == null || !Arrays.equals(row, 0, width, last, 0, width)) {
        next.accept(row);
      }
      last = row;
    }
  }

  @Override
  public void close() {
    overflow.close();
  }
}

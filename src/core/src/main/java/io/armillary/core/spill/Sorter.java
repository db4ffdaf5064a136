package io.armillary.core.spill;

import com.google.common.collect.Iterators;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts any number of rows in bounded memory, and keeps the first {@code limit} of them. */
public final class Sorter implements AutoCloseable {
  /** The memory that one sort or one set of seen rows may take. */
  public static final long BUDGET = 8 << 20;

  private static final int MAX_RUNS = 128;

  private final Comparator<@Nullable Object[]> order;
  private final long limit;
  private final long budget;
  private final List<@Nullable Object[]> inMemory = new ArrayList<>();
  private final List<RowFile> runs = new ArrayList<>();
  private long bytes;

  public Sorter(Comparator<@Nullable Object[]> order, long limit, long budget) {
    this.order = order;
    this.limit = limit;
    this.budget = budget;
  }

  public void add(@Nullable Object[] row) {
    inMemory.add(row);
    bytes += MemorySize.ofRow(row);
    if (bytes > budget) {
      sortInMemory();
      if (bytes > budget / 2) {
        spill();
      }
    }
  }

  /** Returns the rows in order. No row may be added afterwards. */
  public Iterator<@Nullable Object[]> sorted() {
    sortInMemory();
    List<Iterator<@Nullable Object[]>> parts =
        new ArrayList<>(runs.stream().map(RowFile::rows).toList());
    parts.add(inMemory.iterator());
    Iterator<@Nullable Object[]> merged = Iterators.mergeSorted(parts, order);
    return limit < Integer.MAX_VALUE ? Iterators.limit(merged, (int) limit) : merged;
  }

  private void sortInMemory() {
    inMemory.sort(order);
    if (inMemory.size() > limit) {
      inMemory.subList((int) limit, inMemory.size()).clear();
      bytes = inMemory.stream().mapToLong(MemorySize::ofRow).sum();
    }
  }

  private void spill() {
    boolean merging = runs.size() >= MAX_RUNS;
    Iterator<@Nullable Object[]> rows = merging ? sorted() : inMemory.iterator();
    try {
      RowFile run = new RowFile();
      runs.add(run);
      run.fill(rows);
      if (merging) {
        close(runs.subList(0, runs.size() - 1));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inMemory.clear();
    bytes = 0;
  }

  private static void close(List<RowFile> done) throws IOException {
    for (RowFile run : done) {
      run.close();
    }
    done.clear();
  }

  @Override
  public void close() {
    try {
      close(runs);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.armillary.store.export;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import io.armillary.core.spill.Distinct;
import io.armillary.core.spill.Sorter;
import io.armillary.store.table.ElementTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keys of one table, in bounded memory and with no help from the database, which may be read-only.
 * A key is added, later taken once as new, and at last read in the order of the primary key.
 */
final class KeySet implements AutoCloseable {
  private static final long BUDGET = 2 << 20;
  private static final int BLOCK = 8192;

  private final int width;
  private final Comparator<@Nullable Object[]> order;
  private Sorter taken;
  private Sorter added;
  private Distinct filter;
  private boolean hasAdded;

  KeySet(ElementTable table) {
    Comparator<List<@Nullable Object>> keyOrder = table.keyOrder();
    width = table.keyColumns().size();
    order = Comparator.comparing(Arrays::asList, keyOrder);
    taken = sorter();
    added = sorter();
    filter = new Distinct(width, null, BUDGET, added::add);
  }

  void add(List<?> key) {
    filter.add(key.toArray());
    hasAdded = true;
  }

  /**
   * Passes on, in blocks, the keys that were added and never taken before. The action must add none
   * to this set.
   *
   * @return whether any key had been added
   */
  boolean takeNew(Consumer<List<List<@Nullable Object>>> action) {
    if (!hasAdded) {
      return false;
    }
    hasAdded = false;
    filter.finish();
    try (Sorter before = taken;
        Sorter since = added;
        Distinct unused = filter) {
      taken = sorter();
      added = sorter();
      filter = new Distinct(width, null, BUDGET, added::add);
      PeekingIterator<@Nullable Object[]> old = Iterators.peekingIterator(before.sorted());
      inBlocks(Iterators.filter(since.sorted(), key -> keep(key, old)), action);
      old.forEachRemaining(taken::add);
    }
    return true;
  }

  /** Passes on all the keys that were taken, in blocks. It ends the adding. */
  void forEachBlock(Consumer<List<List<@Nullable Object>>> action) {
    inBlocks(taken.sorted(), action);
  }

  @Override
  public void close() {
    filter.close();
    added.close();
    taken.close();
  }

  /** Moves the older keys up to one into the taken set, then that one, and returns if it is new. */
  private boolean keep(@Nullable Object[] key, PeekingIterator<@Nullable Object[]> old) {
    while (old.hasNext() && order.compare(old.peek(), key) < 0) {
      taken.add(requireNonNull(old.next()));
    }
    boolean isNew = !old.hasNext() || order.compare(old.peek(), key) > 0;
    if (isNew) {
      taken.add(key);
    }
    return isNew;
  }

  private static void inBlocks(
      Iterator<@Nullable Object[]> keys, Consumer<List<List<@Nullable Object>>> action) {
    Iterators.partition(Iterators.transform(keys, Arrays::asList), BLOCK).forEachRemaining(action);
  }

  private Sorter sorter() {
    return new Sorter(order, Long.MAX_VALUE, BUDGET);
  }
}

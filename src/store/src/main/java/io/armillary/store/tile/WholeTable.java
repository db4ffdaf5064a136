package io.armillary.store.tile;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.RangeSet;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.query.Term;
import io.armillary.core.query.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All the records of an element, for look-ups by key. They are ordered first by the last of their
 * keys, such as a visit's id. It never changes.
 */
public final class WholeTable {
  private final List<Column> columns;
  private final int keyWidth;
  private final List<@Nullable Object[]> records;
  private final long[] numbers;
  private final long bytes;
  private final ZoneMap zones;

  WholeTable(DimensionElement element) {
    this(new Relation.Records(element).columns(), element.required().size(), List.of(), 0);
  }

  private WholeTable(
      List<Column> columns, int keyWidth, List<@Nullable Object[]> records, long bytes) {
    this.columns = columns;
    this.keyWidth = keyWidth;
    this.records = records;
    this.numbers = new long[records.size()];
    Arrays.setAll(numbers, i -> LeadKey.numberOf(records.get(i)[keyWidth - 1]));
    this.bytes = bytes;
    this.zones = new ZoneMap(columns, records, numbers);
  }

  /** Returns the columns of its records, whose required keys come first. */
  public List<Column> columns() {
    return columns;
  }

  /** Returns the fields of the record whose keys are in some slots of a row, if there is one. */
  public @Nullable Object @Nullable [] find(@Nullable Object[] row, int[] keySlots) {
    int found = search(row, keySlots);
    return found < 0 ? null : records.get(found);
  }

  /**
   * Returns values of the last key, an integer, among which are those of all that meet a condition.
   */
  public RangeSet<Long> numbersThatMayMeet(Term condition) {
    return zones.numbersThatMayMeet(condition);
  }

  long bytes() {
    return bytes;
  }

  /** Returns a copy with more records, each in place of any that has its key. */
  WholeTable with(List<@Nullable Object[]> written) {
    int[] keySlots = IntStream.range(0, keyWidth).toArray();
    List<@Nullable Object[]> sorted = new ArrayList<>(written);
    sorted.sort((a, b) -> compare(a, b, keySlots));
    List<@Nullable Object[]> merged = new ArrayList<>(records.size() + written.size());
    SharedValues shared = new SharedValues();
    long more = 0;
    int copied = 0;
    for (@Nullable Object[] fields : sorted) {
      int found = search(fields, keySlots);
      merged.addAll(records.subList(copied, found < 0 ? -found - 1 : found));
      copied = found < 0 ? -found - 1 : found + 1;
      @Nullable Object[] kept = new Object[fields.length];
      long before = shared.unsharedBytes();
      Arrays.setAll(kept, field -> shared.share(field, fields[field]));
      merged.add(kept);
      more += found < 0 ? 32 + 4L * fields.length + shared.unsharedBytes() - before : 0;
    }
    merged.addAll(records.subList(copied, records.size()));
    return new WholeTable(columns, keyWidth, merged, bytes + more);
  }

  /** Searches as {@link Arrays#binarySearch} does. */
  private int search(@Nullable Object[] row, int[] keySlots) {
    long number = LeadKey.numberOf(row[keySlots[keyWidth - 1]]);
    int low = 0;
    int high = numbers.length - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int sign =
          numbers[middle] != number
              ? Long.compare(numbers[middle], number)
              : compare(records.get(middle), row, keySlots);
      if (sign == 0) {
        return middle;
      }
      low = sign < 0 ? middle + 1 : low;
      high = sign > 0 ? middle - 1 : high;
    }
    return -low - 1;
  }

  private int compare(@Nullable Object[] fields, @Nullable Object[] row, int[] keySlots) {
    for (int i = keyWidth - 1; i >= 0; i--) {
      Object own = requireNonNull(fields[i]);
      Object other = requireNonNull(row[keySlots[i]]);
      if (!own.equals(other)) {
        return Values.compare(own, other);
      }
    }
    return 0;
  }
}

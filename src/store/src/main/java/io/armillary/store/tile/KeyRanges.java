package io.armillary.store.tile;

import com.google.common.collect.DiscreteDomain;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import java.util.List;

/** Some values of an integer key, as ranges that include both their ends. */
public final class KeyRanges {
  /** Takes the indexes from one up to, but not including, another; and returns whether to go on. */
  @FunctionalInterface
  public interface StretchVisitor {
    boolean visit(int from, int to);
  }

  private final long[] lows;
  private final long[] highs;

  public KeyRanges(RangeSet<Long> values) {
    List<Range<Long>> ranges =
        values.asRanges().stream()
            .map(range -> range.canonical(DiscreteDomain.longs()))
            .filter(range -> range.hasLowerBound() && !range.isEmpty())
            .toList();
    lows = ranges.stream().mapToLong(Range::lowerEndpoint).toArray();
    highs =
        ranges.stream()
            .mapToLong(range -> range.hasUpperBound() ? range.upperEndpoint() - 1 : Long.MAX_VALUE)
            .toArray();
  }

  /**
   * Visits each stretch of some ascending numbers that is in a range, and returns false if stopped.
   */
  boolean forEachStretch(long[] numbers, StretchVisitor visitor) {
    for (int at = 0, range = 0; at < numbers.length; ) {
      range = SortedNumbers.firstAtLeast(highs, range, numbers[at]);
      if (range == highs.length) {
        break;
      }
      int from =
          lows[range] <= numbers[at] ? at : SortedNumbers.firstAtLeast(numbers, at, lows[range]);
      at =
          highs[range] >= numbers[numbers.length - 1]
              ? numbers.length
              : SortedNumbers.firstAtLeast(numbers, from, highs[range] + 1);
      if (from < at && !visitor.visit(from, at)) {
        return false;
      }
    }
    return true;
  }

  public boolean contains(long number) {
    int range = SortedNumbers.firstAtLeast(highs, 0, number);
    return range < highs.length && lows[range] <= number;
  }
}

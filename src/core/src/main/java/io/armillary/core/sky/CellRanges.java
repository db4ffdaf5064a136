package io.armillary.core.sky;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A set of nested HEALPix cells, as ascending ranges of the numbers of the finest order. */
public final class CellRanges {
  public static final int ORDER = 29;

  /** The most cells, or runs of cells, that a set is built from. */
  public static final int MAX_SIZE = 1_000_000;

  private static final long SKY = (long) Healpix.FACES << (2 * ORDER);

  /** The start and then the end of each range. Ranges never touch. */
  private final long[] bounds;

  private CellRanges(long[] bounds) {
    this.bounds = bounds;
  }

  /** Returns the number of ranges. */
  public int size() {
    return bounds.length / 2;
  }

  /** Returns whether the set has any number from the first up to, but not including, the end. */
  boolean meets(long first, long end) {
    int next = nextBound(first);
    return next % 2 == 1 || (next < bounds.length && bounds[next] < end);
  }

  /** Returns whether the set has every number from the first up to, but not including, the end. */
  boolean holds(long first, long end) {
    int next = nextBound(first);
    return next % 2 == 1 && bounds[next] >= end;
  }

  double skyFraction() {
    return (double)
            IntStream.range(0, bounds.length / 2)
                .mapToLong(i -> bounds[2 * i + 1] - bounds[2 * i])
                .sum()
        / SKY;
  }

  /**
   * Returns the index of the first bound above a number, which is odd if the set has the number.
   */
  private int nextBound(long number) {
    int found = Arrays.binarySearch(bounds, number);
    return found < 0 ? -found - 1 : found + 1;
  }

  /** Collects cells in any order. They may overlap. */
  public static final class Builder {
    private final LongStream.Builder starts = LongStream.builder();
    private final LongStream.Builder ends = LongStream.builder();
    private int count;

    /**
     * Adds the cells of an order from the first to the last, both included.
     *
     * @throws IllegalArgumentException if there are no such cells, or the set grows too large
     */
    public Builder add(long order, long first, long last) {
      if (order < 0 || order > ORDER) {
        throw new IllegalArgumentException(
            "a MOC's orders are from 0 to " + ORDER + ", not " + order);
      }
      int shift = 2 * (ORDER - (int) order);
      if (first < 0 || last < first || last >= SKY >> shift) {
        throw new IllegalArgumentException(
            "a MOC's cells of order "
                + order
                + " go up from 0 to "
                + ((SKY >> shift) - 1)
                + ", unlike "
                + first
                + (last == first ? "" : "-" + last));
      }
      if (++count > MAX_SIZE) {
        throw new IllegalArgumentException(
            "a MOC has at most " + MAX_SIZE + " cells or ranges; use a lower order");
      }
      starts.add(first << shift);
      ends.add((last + 1) << shift);
      return this;
    }

    public CellRanges build() {
      long[] from = starts.build().sorted().toArray();
      long[] to = ends.build().sorted().toArray();
      LongStream.Builder bounds = LongStream.builder();
      // Sorted apart, they still show each gap: as many ranges have ended there as have begun.
      for (int i = 0; i < count; i++) {
        if (i == 0 || from[i] > to[i - 1]) {
          bounds.add(from[i]);
        }
        if (i == count - 1 || from[i + 1] > to[i]) {
          bounds.add(to[i]);
        }
      }
      return new CellRanges(bounds.build().toArray());
    }
  }
}

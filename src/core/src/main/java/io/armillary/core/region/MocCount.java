package io.armillary.core.region;

import io.armillary.core.sky.CellRanges;

/** Bounds the MOCs of one query. A few packed bytes may stand for tens of megabytes of cells. */
public final class MocCount {
  private static final int MAX_MOCS = 8;
  private static final int MAX_CELLS = 2 * CellRanges.MAX_SIZE;

  private int mocs;
  private int cells;

  /**
   * Counts a MOC of some cells or ranges.
   *
   * @throws IllegalArgumentException if it is one too many, or too large
   */
  public void add(int size) {
    cells += size;
    if (++mocs > MAX_MOCS || cells > MAX_CELLS) {
      throw new IllegalArgumentException(
          "a query has at most "
              + MAX_MOCS
              + " MOCs, with "
              + MAX_CELLS
              + " cells or ranges in all");
    }
  }
}

package io.armillary.core.format;

import com.google.common.collect.Iterables;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A row covers the true HEALPix pixels that each of its regions touches. */
final class RowCoverage {
  private RowCoverage() {}

  /** Returns the fields of a row, which are all regions; or none, if one of them is unknown. */
  static List<Region> regions(Row row) {
    List<Region> regions = new ArrayList<>(2);
    for (int i = 0; i < row.fields().size(); i++) {
      if (!(row.get(i) instanceof Region region)) {
        return List.of();
      }
      regions.add(region);
    }
    return regions;
  }

  /** Returns whether a shape has about more pixels of an order than some number. */
  static boolean exceeds(Shape shape, int order, int pixels) {
    // The area of a polygon takes longer than its cap, which settles most cases.
    double side = 1.0 / (1L << order);
    return Math.pow(2 * shape.cap().chord() / side + 2, 2) > pixels
        && Pixelization.healpix(order).estimate(shape) > pixels;
  }

  /** Returns the pixels that are in each of some ascending lists. */
  static long[] common(List<long[]> lists) {
    long[] common = lists.isEmpty() ? new long[0] : lists.get(0);
    for (long[] other : Iterables.skip(lists, 1)) {
      common =
          Arrays.stream(common).filter(pixel -> Arrays.binarySearch(other, pixel) >= 0).toArray();
    }
    return common;
  }
}

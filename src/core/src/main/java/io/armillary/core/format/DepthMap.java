package io.armillary.core.format;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Pixelization;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts the rows that touch each HEALPix pixel, at the finest order that keeps the map small. */
public final class DepthMap {
  /** The most pixels in a map. */
  public static final int MAX_PIXELS = 20_000;

  /** Counts by pixel for every order from 0, since a coarse count is not the sum of finer ones. */
  private final List<Map<Long, Long>> counts = new ArrayList<>();

  /** Starts a map of at most some order. */
  public DepthMap(int order) {
    for (int i = 0; i <= order; i++) {
      counts.add(new HashMap<>());
    }
  }

  /** Counts a row in the pixels that all its regions touch. The row has no other fields. */
  public void add(Row row) {
    RowCoverage coverage = new RowCoverage(row);
    while (order() > 0 && coverage.estimate(order()) > 2 * MAX_PIXELS) {
      coarsen();
    }
    long[] pixels = coverage.pixels(order());
    for (int order = 0; order <= order(); order++) {
      long previous = -1;
      for (long pixel : pixels) {
        long parent = pixel >> (2 * (order() - order));
        if (parent != previous) {
          counts.get(order).merge(parent, 1L, Long::sum);
        }
        previous = parent;
      }
    }
    while (counts.get(order()).size() > MAX_PIXELS) {
      coarsen();
    }
  }

  /** Returns the order, and each pixel with its count and corners, as a tree for JSON. */
  public Map<String, Object> toTree() {
    Pixelization grid = Pixelization.healpix(order());
    return ImmutableMap.of(
        "order",
        order(),
        "rows",
        new TreeMap<>(counts.get(order()))
            .entrySet().stream()
                .map(
                    pixel ->
                        ImmutableMap.of(
                            "pixel",
                            pixel.getKey(),
                            "count",
                            pixel.getValue(),
                            "corners",
                            corners(grid.region(pixel.getKey()))))
                .toList());
  }

  private int order() {
    return counts.size() - 1;
  }

  private void coarsen() {
    counts.remove(order());
  }

  private static List<List<Double>> corners(Region pixel) {
    return ((Region.Polygon) pixel)
        .vertices().stream()
            .map(corner -> List.of(rounded(corner.ra()), rounded(corner.dec())))
            .toList();
  }

  private static double rounded(double degrees) {
    return Math.rint(degrees * 1e8) / 1e8;
  }
}

package io.armillary.core.format;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.core.sky.HealpixCover;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts the rows that touch each HEALPix pixel, at the finest order that keeps the map small. */
public final class DepthMap {
  /** The most pixels in a map. */
  public static final int MAX_PIXELS = 20_000;

  /**
   * Names the pixels of one order that a region touches. They never change, so they can be kept.
   */
  public record CoverKey(Region region, int order) {}

  /** The count of a pixel, and of its quarters: a coarse count is not the sum of finer ones. */
  private static final class Tally {
    final @Nullable Tally[] parts;
    long count;

    Tally(int partCount) {
      parts = new Tally[partCount];
    }
  }

  private final Tally sky = new Tally(12);
  private final HealpixCover cover = new HealpixCover();
  private final Map<CoverKey, long[]> covers;

  /** How many pixels of each order have a count. */
  private final int[] sizes;

  private int order;

  /**
   * Starts a map of at most some order.
   *
   * @param covers holds the pixels of regions from one map to the next, and may forget any
   */
  public DepthMap(int order, Map<CoverKey, long[]> covers) {
    this.order = order;
    this.covers = covers;
    this.sizes = new int[order + 1];
  }

  /** Counts a row in the pixels that all its regions touch. The row has no other fields. */
  public void add(Row row) {
    List<Region> regions = RowCoverage.regions(row);
    List<long[]> lists = new ArrayList<>(regions.size());
    while (lists.size() < regions.size()) {
      CoverKey key = new CoverKey(regions.get(lists.size()), order);
      long[] pixels = covers.get(key);
      if (pixels == null) {
        Shape shape = Shape.of(key.region());
        if (order > 0 && RowCoverage.exceeds(shape, order, 2 * MAX_PIXELS)) {
          order--;
          lists.clear();
          continue;
        }
        pixels = cover.cells(shape, order);
        covers.put(key, pixels);
      }
      lists.add(pixels);
    }
    long[] pixels = RowCoverage.common(lists);
    count(sky, 0, pixels, 0, pixels.length);
    while (sizes[order] > MAX_PIXELS) {
      order--;
    }
  }

  /** Counts some ascending pixels once in each part of their parent that holds any of them. */
  private void count(Tally parent, int level, long[] pixels, int from, int to) {
    int shift = 2 * (order - level);
    for (int start = from, end = from; start < to; start = end) {
      long id = pixels[start] >> shift;
      while (end < to && pixels[end] >> shift == id) {
        end++;
      }
      int index = (int) (level == 0 ? id : id & 3);
      Tally part = parent.parts[index];
      if (part == null) {
        part = new Tally(4);
        parent.parts[index] = part;
        sizes[level]++;
      }
      part.count++;
      if (level < order) {
        count(part, level + 1, pixels, start, end);
      }
    }
  }

  /** Returns the order, and each pixel with its count and corners, as a tree for JSON. */
  public Map<String, Object> toTree() {
    List<Map<String, Object>> rows = new ArrayList<>();
    list(sky, 0, 0, rows);
    return ImmutableMap.of("order", order, "rows", rows);
  }

  private void list(Tally parent, long parentId, int level, List<Map<String, Object>> rows) {
    for (int index = 0; index < parent.parts.length; index++) {
      Tally part = parent.parts[index];
      long id = 4 * parentId + index;
      if (part != null && level < order) {
        list(part, id, level + 1, rows);
      } else if (part != null) {
        rows.add(
            ImmutableMap.of(
                "pixel",
                id,
                "count",
                part.count,
                "corners",
                corners(Pixelization.healpix(order).region(id))));
      }
    }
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

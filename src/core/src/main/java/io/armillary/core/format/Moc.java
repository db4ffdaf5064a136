package io.armillary.core.format;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Row;
import io.armillary.core.sky.HealpixCover;
import io.armillary.core.sky.Shape;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** An IVOA Multi-Order Coverage map of the sky, gathered a row at a time. */
public final class Moc implements HealpixCover.CellRuns {
  /** The most runs of consecutive pixels in a map, and the most pixels of one region. */
  public static final int MAX_SIZE = 1_000_000;

  private final int order;
  private final HealpixCover cover = new HealpixCover();

  /** The end of each run of pixels, by its start. Runs never touch. */
  private final NavigableMap<Long, Long> runs = new TreeMap<>();

  public Moc(int order) {
    this.order = order;
  }

  /** Adds the pixels that all the regions of a row touch. The row has no other fields. */
  public void add(Row row) {
    List<Shape> shapes = RowCoverage.regions(row).stream().map(Shape::of).toList();
    if (shapes.stream().anyMatch(shape -> RowCoverage.exceeds(shape, order, MAX_SIZE))
        || runs.size() > MAX_SIZE) {
      throw new LimitExceededException(
          "Cannot make a MOC of order "
              + order
              + ": it needs more than "
              + MAX_SIZE
              + " cells. Use a lower order.");
    }
    if (shapes.size() == 1) {
      cover.cover(shapes.get(0), order, this);
    } else {
      for (long pixel :
          RowCoverage.common(shapes.stream().map(shape -> cover.cells(shape, order)).toList())) {
        add(pixel, pixel + 1);
      }
    }
  }

  @Override
  public boolean has(long first, long end) {
    Map.Entry<Long, Long> before = runs.floorEntry(first);
    return before != null && before.getValue() >= end;
  }

  @Override
  public void add(long first, long end) {
    Map.Entry<Long, Long> before = runs.floorEntry(first);
    Map.Entry<Long, Long> last = runs.floorEntry(end);
    long start = before != null && before.getValue() >= first ? before.getKey() : first;
    long stop = last == null ? end : Math.max(end, last.getValue());
    runs.subMap(start, false, end, true).clear();
    runs.put(start, stop);
  }

  int order() {
    return order;
  }

  /** Returns, for each order from 0, the ascending pixels of the fewest cells that make the map. */
  List<long[]> cells() {
    List<LongStream.Builder> cells =
        Stream.generate(LongStream::builder).limit(order + 1L).toList();
    runs.forEach(
        (start, end) -> {
          for (long at = start; at < end; ) {
            int coarser =
                Math.min(
                    order,
                    Math.min(
                            Long.numberOfTrailingZeros(at),
                            63 - Long.numberOfLeadingZeros(end - at))
                        / 2);
            cells.get(order - coarser).add(at >> (2 * coarser));
            at += 1L << (2 * coarser);
          }
        });
    return cells.stream().map(pixels -> pixels.build().toArray()).toList();
  }
}

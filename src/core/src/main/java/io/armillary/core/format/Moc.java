package io.armillary.core.format;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** An IVOA Multi-Order Coverage map of the sky, gathered a row at a time. */
public final class Moc {
  /** The most runs of consecutive pixels in a map, and the most pixels of one region. */
  public static final int MAX_SIZE = 1_000_000;

  private final int order;

  /** The end of each run of pixels, by its start. Runs never touch. */
  private final NavigableMap<Long, Long> runs = new TreeMap<>();

  public Moc(int order) {
    this.order = order;
  }

  /** Adds the pixels that all the regions of a row touch. The row has no other fields. */
  public void add(Row row) {
    RowCoverage coverage = new RowCoverage(row);
    if (coverage.estimate(order) > MAX_SIZE || runs.size() > MAX_SIZE) {
      throw new LimitExceededException(
          "Cannot make a MOC of order "
              + order
              + ": it needs more than "
              + MAX_SIZE
              + " cells. Use a lower order.");
    }
    Arrays.stream(coverage.pixels(order)).forEach(this::add);
  }

  void add(long pixel) {
    Map.Entry<Long, Long> before = runs.floorEntry(pixel);
    if (before == null || before.getValue() <= pixel) {
      Long after = runs.remove(pixel + 1);
      runs.put(
          before != null && before.getValue() == pixel ? before.getKey() : pixel,
          after == null ? pixel + 1 : after);
    }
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

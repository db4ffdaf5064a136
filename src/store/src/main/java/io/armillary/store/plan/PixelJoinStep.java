package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import io.armillary.store.sql.Cancellation;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins to each row the pixels of one level that nest with its other pixels and overlap its region.
 */
final class PixelJoinStep implements PlanStep {
  /** The most pixels for all the rows of one query. */
  private static final long MAX_TOTAL = 20 * Pixelization.MAX_PIXELS;

  private final SkyPixDimension dimension;
  private final Pixelization pixels;
  private final RangeSet<Long> allowed;
  private final List<Shape> fixed;
  private final List<SkyPixDimension> known;
  private final @Nullable SkyJoin join;
  private final RowLayout layout;
  private final Cancellation cancellation;
  private final int keySlot;
  private final int regionSlot;
  private double total;

  /**
   * Makes the step.
   *
   * @param fixed shapes that only narrow the search, since later filters apply them
   */
  PixelJoinStep(
      SkyPixDimension dimension,
      RangeSet<Long> allowed,
      List<Shape> fixed,
      List<SkyPixDimension> known,
      @Nullable SkyJoin join,
      RowLayout layout,
      Cancellation cancellation) {
    this.dimension = dimension;
    this.pixels = Pixelization.of(dimension);
    this.allowed = allowed;
    this.fixed = fixed;
    this.known = known;
    this.join = join;
    this.layout = layout;
    this.cancellation = cancellation;
    Column region = new Column.Field(dimension, RecordType.REGION);
    this.keySlot = layout.of(new Column.Key(dimension));
    this.regionSlot = layout.has(region) ? layout.of(region) : -1;
  }

  static double size(RangeSet<Long> ids) {
    return ids.asRanges().stream()
        .mapToDouble(range -> range.upperEndpoint() - range.lowerEndpoint())
        .sum();
  }

  @Override
  public void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    Shape joined =
        join != null && row[join.from()] instanceof Region region ? Shape.of(region) : null;
    if (join != null && joined == null) {
      return;
    }
    RangeSet<Long> ids = nesting(row);
    Optional<Shape> guide =
        Stream.concat(Stream.ofNullable(joined), fixed.stream())
            .min(Comparator.comparingDouble(pixels::estimate))
            .filter(shape -> pixels.estimate(shape) < size(ids));
    count(guide.map(pixels::estimate).orElseGet(() -> size(ids)));
    Shape untested = guide.equals(Optional.ofNullable(joined)) ? null : joined;
    LongConsumer candidate =
        id -> {
          cancellation.check();
          if (ids.contains(id)) {
            emit(row, id, untested, next);
          }
        };
    guide.ifPresentOrElse(
        shape -> pixels.cover(shape, candidate),
        () ->
            ids.asRanges()
                .forEach(
                    range ->
                        LongStream.range(range.lowerEndpoint(), range.upperEndpoint())
                            .forEach(candidate)));
  }

  private void emit(
      @Nullable Object[] row,
      long id,
      @Nullable Shape toOverlap,
      Consumer<@Nullable Object[]> next) {
    @Nullable Object[] joined = row.clone();
    joined[keySlot] = id;
    if (regionSlot >= 0) {
      Region region = pixels.region(id);
      if (toOverlap != null && !toOverlap.overlaps(Shape.of(region))) {
        return;
      }
      joined[regionSlot] = region;
    }
    next.accept(joined);
  }

  private RangeSet<Long> nesting(@Nullable Object[] row) {
    RangeSet<Long> ids = allowed;
    for (SkyPixDimension level : known) {
      long id = (Long) requireNonNull(row[layout.of(new Column.Key(level))]);
      if (!Pixelization.of(level).ids().contains(id)) {
        return ImmutableRangeSet.of();
      }
      int shift = 2 * (dimension.level() - level.level());
      ids =
          ids.subRangeSet(
              shift >= 0
                  ? Range.closedOpen(id << shift, (id + 1) << shift)
                  : Range.closedOpen(id >> -shift, (id >> -shift) + 1));
    }
    return ids;
  }

  private void count(double more) {
    total += more;
    if (more > Pixelization.MAX_PIXELS || total > MAX_TOTAL) {
      throw new InvalidQueryException(
          "Cannot list about "
              + Math.round(total)
              + " pixels of "
              + dimension
              + ": the most is "
              + Pixelization.MAX_PIXELS
              + " for one region, and "
              + MAX_TOTAL
              + " for a query. Narrow the query, or use a coarser level.");
    }
  }

  @Override
  public String toString() {
    return "Compute the pixels of "
        + dimension
        + (known.isEmpty() ? "" : " that nest with " + known)
        + (join == null ? "." : " for which " + join.text() + ".");
  }
}

package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2Point;
import io.armillary.api.query.Position;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Starts a cross-match with a row for each position. */
record PositionStep(List<Position> positions) implements PlanStep {
  @Override
  public void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    // Along the S2 curve, so that each block of a later step covers one part of the sky.
    long[] places =
        positions.stream()
            .map(Position::point)
            .mapToLong(
                point -> S2CellId.fromPoint(new S2Point(point.x(), point.y(), point.z())).id())
            .toArray();
    for (int i :
        IntStream.range(0, places.length)
            .boxed()
            .sorted(Comparator.comparingLong(index -> places[index]))
            .toList()) {
      @Nullable Object[] started = row.clone();
      started[RowLayout.POSITION] = (long) i;
      started[RowLayout.POSITION_REGION] =
          Region.circle(positions.get(i).point(), positions.get(i).radius());
      next.accept(started);
    }
  }

  FilterStep timeFilter(Column timespan, RowLayout layout) {
    int slot = layout.of(timespan);
    return new FilterStep(
        Set.of(RowLayout.POSITION, slot),
        row -> {
          Long time =
              positions.get(((Long) requireNonNull(row[RowLayout.POSITION])).intValue()).time();
          return time == null || (row[slot] instanceof Timespan span && span.contains(time));
        },
        timespan + " holds the position's time");
  }

  @Override
  public String toString() {
    return "Start from " + positions.size() + " positions.";
  }
}

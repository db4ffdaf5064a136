package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2Point;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Position;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.query.AutomaticJoins;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Positions, and the columns that must cover them.
 *
 * @param timespans none unless a position has a time
 */
public record CrossMatch(List<Position> positions, List<Column> regions, List<Column> timespans) {
  /** Matches with the finest members of the families of an answer's group. */
  public static CrossMatch of(List<Position> positions, DimensionGroup group) {
    boolean timed = positions.stream().anyMatch(position -> position.time() != null);
    return new CrossMatch(
        positions,
        extents(group, TopologicalSpace.SPATIAL, "positions", "region"),
        timed ? extents(group, TopologicalSpace.TEMPORAL, "times", "timespan") : List.of());
  }

  /**
   * Returns the positions' indexes along the S2 curve, so that neighbours meet the same regions.
   */
  public int[] skyOrder() {
    long[] places = new long[positions.size()];
    // The low bits, which are finer than matters here, carry the index through the sort.
    long indexBits = Integer.toUnsignedLong(-1);
    Arrays.setAll(
        places,
        i -> {
          SkyPoint point = positions.get(i).point();
          return (S2CellId.fromPoint(new S2Point(point.x(), point.y(), point.z())).id()
                  & ~indexBits)
              | i;
        });
    return Arrays.stream(places).sorted().mapToInt(place -> (int) place).toArray();
  }

  /** Returns the circle around a position. */
  public Region region(int index) {
    return Region.circle(positions.get(index).point(), positions.get(index).radius());
  }

  /** Returns the tests that each timespan holds the time of the row's position. */
  public List<FilterStep> timeFilters(RowLayout layout) {
    return timespans.stream().map(timespan -> timeFilter(timespan, layout.of(timespan))).toList();
  }

  private FilterStep timeFilter(Column timespan, int slot) {
    return new FilterStep(
        Set.of(RowLayout.POSITION, slot),
        row -> {
          Long time =
              positions.get(((Long) requireNonNull(row[RowLayout.POSITION])).intValue()).time();
          return time == null || (row[slot] instanceof Timespan span && span.contains(time));
        },
        timespan + " holds the position's time");
  }

  public List<Column> columns() {
    return Stream.concat(regions.stream(), timespans.stream()).toList();
  }

  private static List<Column> extents(
      DimensionGroup group, TopologicalSpace space, String what, String field) {
    List<Column> columns =
        AutomaticJoins.finestMembers(group, space).stream()
            .map(element -> AutomaticJoins.extent(space, element))
            .toList();
    if (columns.isEmpty()) {
      throw new InvalidQueryException(
          "Cannot cross-match " + what + " with " + group + ": none of those has a " + field + ".");
    }
    return columns;
  }
}

package io.armillary.store.plan;

import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Position;
import io.armillary.api.relation.Column;
import io.armillary.core.query.AutomaticJoins;
import java.util.List;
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

  List<Column> columns() {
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

package io.armillary.store.scan;

import com.google.common.base.Verify;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Values;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.ShapeProbe;
import io.armillary.store.plan.CrossMatch;
import io.armillary.store.plan.FilterStep;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.tile.HeldTables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of a join graph from the sky cache, with repeats. It starts from the positions of
 * a cross-match or from one side, and searches the other side's tiles around each. It runs once.
 */
public final class ScanPlan {
  private final RowLayout layout;
  private final @Nullable CrossMatch crossMatch;
  private final SideSearch first;
  private final SideStage firstStage;
  private final @Nullable SideSearch second;
  private final @Nullable SideStage secondStage;
  private final List<BoundQuery.Order> sortedBy;

  /** Whether the second side adds no wanted column, so that its first match is enough. */
  private final boolean onlyExistence;

  /**
   * Plans the stages.
   *
   * @param sides one or two, in the order in which to search them
   * @param sortedBy the keys of the first side in whose order to search it
   */
  ScanPlan(
      ScanQuery scan,
      List<SideSearch> sides,
      List<FilterStep> filters,
      List<BoundQuery.Order> sortedBy,
      Collection<Column> wanted,
      HeldTables held,
      RowLayout layout) {
    this.layout = layout;
    this.crossMatch = scan.graph().crossMatch();
    this.sortedBy = sortedBy;
    List<DimensionElement> lookupsLeft = new ArrayList<>(scan.lookups());
    List<FilterStep> filtersLeft = new ArrayList<>(filters);
    Set<Integer> filled = new HashSet<>(Set.of(RowLayout.POSITION));
    first = sides.get(0);
    firstStage = new SideStage(first, lookupsLeft, filtersLeft, held, layout, filled);
    onlyExistence = filled.containsAll(layout.of(wanted));
    second = sides.size() > 1 ? sides.get(1) : null;
    secondStage =
        second == null
            ? null
            : new SideStage(second, lookupsLeft, filtersLeft, held, layout, filled);
    Verify.verify(
        lookupsLeft.isEmpty() && filtersLeft.isEmpty() && filled.containsAll(layout.of(wanted)),
        "A scan would leave out part of its query.");
  }

  public RowLayout layout() {
    return layout;
  }

  /** Returns the first keys of the query's order, if rows come in the order of those. */
  public List<BoundQuery.Order> sortedBy() {
    return sortedBy;
  }

  /** Passes on each row in the same array, which the action must not keep. */
  public void run(Consumer<@Nullable Object[]> action) {
    @Nullable Object[] row = layout.emptyRow();
    ShapeProbe probe = new ShapeProbe();
    SideSearch.MatchVisitor joined =
        (block, index, values) -> {
          if (secondStage == null || !secondStage.fill(block, index, values, row)) {
            return true;
          }
          action.accept(row);
          return !onlyExistence;
        };
    SideSearch.MatchVisitor found =
        (block, index, values) -> {
          if (!firstStage.fill(block, index, values, row)) {
            return true;
          }
          if (second == null) {
            action.accept(row);
          } else {
            probe.aimAt(block.shapes(), index);
            second.overlapping(probe, joined);
          }
          return true;
        };
    if (crossMatch != null) {
      for (int position : crossMatch.skyOrder()) {
        row[RowLayout.POSITION] = (long) position;
        probe.aimAt(Shape.of(crossMatch.region(position)));
        first.overlapping(probe, found);
      }
    } else if (sortedBy.isEmpty()) {
      first.all(found);
    } else {
      first.inOrder(
          sortedBy.get(0).descending(),
          sortedBy.size() < 2 ? null : (a, b) -> Values.order(a, b, sortedBy.get(1).descending()),
          found);
    }
  }
}

package io.armillary.store.scan;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.store.plan.FilterStep;
import io.armillary.store.plan.RowLayout;
import io.armillary.store.tile.HeldTables;
import io.armillary.store.tile.RowBlock;
import io.armillary.store.tile.TileLayout;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts what the search of one side finds in the row, and completes the row as far as it can. */
final class SideStage {
  private final SlotCopy leadCopy;
  private final SlotCopy restCopy;
  private final int regionSlot;
  private final RowCompletion completion;

  /**
   * Plans the stage, and takes what it does from the work that is left.
   *
   * @param filled the slots that are filled before, to which those that it fills are added
   */
  SideStage(
      SideSearch side,
      List<DimensionElement> lookupsLeft,
      List<FilterStep> filtersLeft,
      HeldTables held,
      RowLayout layout,
      Set<Integer> filled) {
    TileLayout fields = side.table.layout();
    leadCopy = new SlotCopy(side.leads.columns, layout, filled);
    restCopy = new SlotCopy(fields.restColumns(), layout, filled);
    Column region = fields.regionColumn();
    regionSlot = layout.has(region) && filled.add(layout.of(region)) ? layout.of(region) : -1;
    lookupsLeft.removeAll(side.leads.lookups);
    filtersLeft.removeAll(side.leads.filters);
    List<Dimension> keys =
        layout.columns().stream()
            .filter(column -> column instanceof Column.Key && filled.contains(layout.of(column)))
            .map(key -> (Dimension) key.element())
            .toList();
    List<DimensionElement> lookups = ScanQuery.reachable(keys, lookupsLeft);
    lookupsLeft.removeAll(lookups);
    completion = new RowCompletion(lookups, filtersLeft, held, layout, filled);
  }

  /** Returns whether the row stays. */
  boolean fill(RowBlock block, int index, @Nullable Object[] leadValues, @Nullable Object[] row) {
    if (!leadCopy.copy(leadValues, row) || !restCopy.copy(block, index, row)) {
      return false;
    }
    if (regionSlot >= 0) {
      row[regionSlot] = block.shapes().region(index);
    }
    return completion.complete(row);
  }
}

package io.armillary.store.plan;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts a cross-match with a row for each position. */
record PositionStep(CrossMatch crossMatch) implements PlanStep {
  @Override
  public void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    for (int i : crossMatch.skyOrder()) {
      @Nullable Object[] started = row.clone();
      started[RowLayout.POSITION] = (long) i;
      started[RowLayout.POSITION_REGION] = crossMatch.region(i);
      next.accept(started);
    }
  }

  @Override
  public String toString() {
    return "Start from " + crossMatch.positions().size() + " positions.";
  }
}

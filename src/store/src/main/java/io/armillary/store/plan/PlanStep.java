package io.armillary.store.plan;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a plan. It takes rows, and passes on those that it keeps or copies with more columns
 * filled in. Its {@code toString} is its line in an explanation.
 */
interface PlanStep {
  void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next);

  /** Passes on whatever it has held back. */
  default void finish(Consumer<@Nullable Object[]> next) {}
}

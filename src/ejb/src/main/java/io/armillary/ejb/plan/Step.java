package io.armillary.ejb.plan;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes rows, and passes on some, or copies with more columns filled in. Its text says what it
 * does.
 */
interface Step {
  void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next);

  /** Passes on whatever it has held back. */
  default void finish(Consumer<@Nullable Object[]> next) {}
}

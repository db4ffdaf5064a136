package io.armillary.ejb.plan;

import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Term;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps the rows that pass a test, which can run once some slots are filled. */
record Check(Set<Integer> slots, Predicate<@Nullable Object[]> test, String text) implements Step {
  static Check of(Term term, Slots slots) {
    return new Check(
        slots.of(term.columns()), Evaluator.of(term, slots::of)::holds, term.toString());
  }

  @Override
  public void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    if (test.test(row)) {
      next.accept(row);
    }
  }

  @Override
  public String toString() {
    return "Keep the rows in which " + text + ".";
  }
}

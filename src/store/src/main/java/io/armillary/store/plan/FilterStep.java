package io.armillary.store.plan;

import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Term;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps the rows that pass a test, which can run once some slots are filled. */
public record FilterStep(Set<Integer> slots, Predicate<@Nullable Object[]> test, String text)
    implements PlanStep {
  public static FilterStep of(Term term, RowLayout layout) {
    return new FilterStep(
        layout.of(term.columns()), Evaluator.of(term, layout::of)::holds, term.toString());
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

package io.armillary.store.plan;

import com.google.common.collect.Lists;
import io.armillary.store.sql.SqlSession;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The steps that give the rows of a join graph, with repeats and in no order. It runs once. */
public final class QueryPlan {
  private final SqlSession session;
  private final RowLayout layout;
  private final List<PlanStep> steps;
  private final @Nullable SqlFragment whole;

  QueryPlan(
      SqlSession session, RowLayout layout, List<PlanStep> steps, @Nullable SqlFragment whole) {
    this.session = session;
    this.layout = layout;
    this.steps = steps;
    this.whole = whole;
  }

  public RowLayout layout() {
    return layout;
  }

  /** Returns the fragment that is all of the plan, if SQL alone can answer. */
  public Optional<SqlFragment> asSql() {
    return Optional.ofNullable(whole);
  }

  public List<String> describe() {
    return steps.stream().map(PlanStep::toString).toList();
  }

  public void run(Consumer<@Nullable Object[]> action) {
    Deque<Consumer<@Nullable Object[]>> inputs = new ArrayDeque<>(List.of(action));
    for (PlanStep step : Lists.reverse(steps)) {
      Consumer<@Nullable Object[]> next = inputs.element();
      inputs.push(
          row -> {
            session.cancellation().check();
            step.accept(row, next);
          });
    }
    inputs.pop().accept(layout.emptyRow());
    steps.forEach(step -> step.finish(inputs.pop()));
  }
}

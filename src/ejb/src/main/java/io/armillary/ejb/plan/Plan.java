package io.armillary.ejb.plan;

import com.google.common.collect.Lists;
import io.armillary.ejb.sql.Link;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The steps that give the rows of a problem, with repeats and in no order. It runs once. */
public final class Plan {
  private final Link link;
  private final Slots slots;
  private final List<Step> steps;
  private final @Nullable Fragment whole;

  Plan(Link link, Slots slots, List<Step> steps, @Nullable Fragment whole) {
    this.link = link;
    this.slots = slots;
    this.steps = steps;
    this.whole = whole;
  }

  public Slots slots() {
    return slots;
  }

  /** Returns the fragment that is all of the plan, if SQL alone can answer. */
  public Optional<Fragment> asSql() {
    return Optional.ofNullable(whole);
  }

  public List<String> describe() {
    return steps.stream().map(Step::toString).toList();
  }

  public void run(Consumer<@Nullable Object[]> action) {
    Deque<Consumer<@Nullable Object[]>> inputs = new ArrayDeque<>(List.of(action));
    for (Step step : Lists.reverse(steps)) {
      Consumer<@Nullable Object[]> next = inputs.element();
      inputs.push(
          row -> {
            link.cancellation().check();
            step.accept(row, next);
          });
    }
    inputs.pop().accept(slots.emptyRow());
    steps.forEach(step -> step.finish(inputs.pop()));
  }
}

package io.armillary.store.adql;

import io.armillary.core.algebra.Scalar;
import java.util.List;
import java.util.Optional;

/** Inputs and outer joins for SQL to multiply, and the conditions that are left to it. */
record JoinPlan(List<JoinInput> inputs, List<OuterPlan> outerJoins, List<Scalar> conditions) {
  /** An outer join. Unless it is full, its sides have no conditions of their own. */
  record OuterPlan(JoinPlan left, JoinPlan right, List<Scalar> on, boolean full) {}

  /** Returns the one input that gives the whole join, if nothing is left to SQL. */
  Optional<JoinInput> soleInput() {
    return inputs.size() == 1 && outerJoins.isEmpty() && conditions.isEmpty()
        ? Optional.of(inputs.get(0))
        : Optional.empty();
  }

  JoinPlan withoutConditions() {
    return new JoinPlan(inputs, outerJoins, List.of());
  }
}

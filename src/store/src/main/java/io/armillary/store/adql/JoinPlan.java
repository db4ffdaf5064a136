package io.armillary.store.adql;

import io.armillary.core.algebra.Scalar;
import java.util.List;

/** Inputs and outer joins for SQL to multiply, and the conditions that are left to it. */
record JoinPlan(List<JoinInput> inputs, List<OuterPlan> outerJoins, List<Scalar> conditions) {
  /** An outer join. Unless it is full, its sides have no conditions of their own. */
  record OuterPlan(JoinPlan left, JoinPlan right, List<Scalar> on, boolean full) {}

  JoinPlan withoutConditions() {
    return new JoinPlan(inputs, outerJoins, List.of());
  }
}

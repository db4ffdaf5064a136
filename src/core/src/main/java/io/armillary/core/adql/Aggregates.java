package io.armillary.core.adql;

import com.google.common.collect.ImmutableList;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.ScalarType;
import java.util.Optional;

/** Types the functions of a group's rows. */
final class Aggregates {
  static final ImmutableList<Routine> ALL =
      ImmutableList.of(Routine.COUNT, Routine.SUM, Routine.AVG, Routine.MIN, Routine.MAX);

  private Aggregates() {}

  static Optional<Routine> named(String name) {
    return ALL.stream().filter(routine -> routine.name().equalsIgnoreCase(name)).findFirst();
  }

  static Scalar countOfRows() {
    return Calls.of(Routine.COUNT, ScalarType.INTEGER);
  }

  static Scalar of(Routine routine, Scalar operand, boolean distinct) {
    Scalar value =
        operand.type() == ScalarType.BOOLEAN ? Calls.convert(operand, ScalarType.INTEGER) : operand;
    if (routine != Routine.COUNT
        && value.type() != ScalarType.INTEGER
        && !(value.type() == ScalarType.STRING
            && (routine == Routine.MIN || routine == Routine.MAX))) {
      value = Operators.asDouble(routine.name(), value);
    }
    ScalarType type =
        routine == Routine.COUNT
            ? ScalarType.INTEGER
            : routine == Routine.AVG ? ScalarType.DOUBLE : value.type();
    return Calls.of(
        routine, type, distinct ? Calls.of(Routine.DISTINCT, value.type(), value) : value);
  }
}

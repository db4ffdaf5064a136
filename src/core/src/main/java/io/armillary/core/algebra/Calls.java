package io.armillary.core.algebra;

import io.armillary.core.algebra.Scalar.Fixed;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes calls in one usual form, so that a planner has few forms to know. */
public final class Calls {
  private Calls() {}

  public static Scalar test(Routine routine, Scalar... operands) {
    return of(routine, ScalarType.BOOLEAN, List.of(operands));
  }

  public static Scalar number(Routine routine, Scalar... operands) {
    return of(routine, ScalarType.DOUBLE, List.of(operands));
  }

  public static Scalar of(Routine routine, ScalarType type, Scalar... operands) {
    return of(routine, type, List.of(operands));
  }

  /**
   * Returns a call on operands of the right types, or its value if they are constants.
   *
   * @throws IllegalArgumentException if constants make no valid shape
   */
  public static Scalar of(Routine routine, ScalarType type, List<Scalar> operands) {
    if (routine.isStrict()
        && operands.stream()
            .anyMatch(operand -> operand instanceof Fixed literal && literal.value() == null)) {
      return new Fixed(null, type);
    }
    int depth = 1 + operands.stream().mapToInt(Scalar::depth).max().orElse(0);
    Scalar.Invocation call = new Scalar.Invocation(routine, operands, type, depth);
    if (routine.folds() && operands.stream().allMatch(Fixed.class::isInstance)) {
      return new Fixed(Computations.constant(call), type);
    }
    return routine.isComparison() ? comparison(call) : call;
  }

  /**
   * Puts a constant on the right, and turns {@code CONTAINS(...) = 1} into the condition itself.
   */
  private static Scalar comparison(Scalar.Invocation call) {
    Scalar left = call.operands().get(0);
    Scalar right = call.operands().get(1);
    if (left instanceof Fixed) {
      return test(call.routine().mirrored(), right, left);
    }
    if (right instanceof Fixed
        && left.is(Routine.TO_INTEGER)
        && left.operands().get(0).type() == ScalarType.BOOLEAN) {
      boolean ifTrue = test(call.routine(), Fixed.of(1), right).isTrue();
      boolean ifFalse = test(call.routine(), Fixed.of(0), right).isTrue();
      if (ifTrue != ifFalse) {
        return ifTrue ? left.operands().get(0) : test(Routine.NOT, left.operands().get(0));
      }
    }
    return call;
  }

  /** Returns the type that values of two types share, if they have one. */
  public static Optional<ScalarType> common(ScalarType a, ScalarType b) {
    if (a == b || b == ScalarType.NULL) {
      return Optional.of(a);
    }
    if (a == ScalarType.NULL) {
      return Optional.of(b);
    }
    if (a.isGeometry() && b.isGeometry()) {
      return Optional.of(ScalarType.REGION);
    }
    return a.isNumeric() && b.isNumeric() ? Optional.of(ScalarType.DOUBLE) : Optional.empty();
  }

  /** Converts a value to a boolean, a number, text or a region. The caller knows that it can be. */
  public static Scalar convert(Scalar value, ScalarType type) {
    if (value.type() == type) {
      return value;
    }
    if (value.type() == ScalarType.NULL) {
      return new Fixed(null, type);
    }
    return switch (type) {
      case INTEGER -> of(Routine.TO_INTEGER, type, value);
      case DOUBLE -> of(Routine.TO_DOUBLE, type, value);
      case STRING -> of(Routine.TO_TEXT, type, value);
      case REGION -> of(Routine.TO_REGION, type, value);
      default -> throw new IllegalArgumentException(value.type() + " is not " + type);
    };
  }

  /** Returns one of a figure's numbers, counted from 0. */
  public static Scalar coordinate(Scalar figure, int index) {
    // A figure is null if any of its numbers is, which a lone coordinate would not show.
    return number(Routine.COORDINATE, figure, Fixed.of(index));
  }

  /** Returns a figure's first numbers, for a use that is null if any of them is. */
  public static List<Scalar> coordinates(Scalar figure, int count) {
    return figure.is(Routine.FIGURE)
        ? figure.operands()
        : IntStream.range(0, count).mapToObj(i -> coordinate(figure, i)).toList();
  }
}

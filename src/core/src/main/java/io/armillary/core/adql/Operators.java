package io.armillary.core.adql;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.Words;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Fixed;
import io.armillary.core.algebra.ScalarType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Types ADQL's operators. What does not fit is an {@link IllegalArgumentException}. */
final class Operators {
  private static final ImmutableMap<String, Routine> SYMBOLS =
      ImmutableMap.<String, Routine>builder()
          .put("=", Routine.EQ)
          .put("<>", Routine.NE)
          .put("!=", Routine.NE)
          .put("<", Routine.LT)
          .put("<=", Routine.LE)
          .put(">", Routine.GT)
          .put(">=", Routine.GE)
          .put("+", Routine.ADD)
          .put("-", Routine.SUBTRACT)
          .put("*", Routine.MULTIPLY)
          .put("/", Routine.DIVIDE)
          .put("%", Routine.MOD)
          .put("||", Routine.CONCAT)
          .buildOrThrow();

  private Operators() {}

  static Scalar binary(String symbol, Scalar left, Scalar right) {
    Routine routine = Objects.requireNonNull(SYMBOLS.get(symbol));
    if (routine == Routine.CONCAT) {
      return Calls.of(routine, ScalarType.STRING, asText(left), asText(right));
    }
    return routine.isComparison()
        ? compare(routine, left, right)
        : arithmetic(routine, symbol, List.of(left, right));
  }

  /** Returns an integer if all operands are, and otherwise a double. */
  static Scalar arithmetic(Routine routine, String name, List<Scalar> operands) {
    operands.forEach(operand -> asDouble(name, operand));
    ScalarType type =
        operands.stream().anyMatch(operand -> operand.type() == ScalarType.DOUBLE)
            ? ScalarType.DOUBLE
            : ScalarType.INTEGER;
    return Calls.of(
        routine, type, operands.stream().map(operand -> Calls.convert(operand, type)).toList());
  }

  static Scalar compare(Routine routine, Scalar left, Scalar right) {
    Scalar a = comparable(left, right);
    Scalar b = comparable(right, left);
    ScalarType type =
        Calls.common(a.type(), b.type())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "it compares "
                            + left.type()
                            + " with "
                            + right.type()
                            + (left.type().isNumeric() || right.type().isNumeric()
                                ? "; a number takes no quotes, and a time is an MJD"
                                : "")));
    if (!type.isOrdered()) {
      throw new IllegalArgumentException(
          type + " cannot be compared" + (type.isGeometry() ? "; use CONTAINS or INTERSECTS" : ""));
    }
    return type.isNumeric() && a.type().isNumeric() && b.type().isNumeric()
        ? Calls.test(routine, a, b)
        : Calls.test(routine, Calls.convert(a, type), Calls.convert(b, type));
  }

  /** ADQL has no literal for true, so people compare a flag with 1. */
  private static Scalar comparable(Scalar value, Scalar other) {
    return value.type() == ScalarType.BOOLEAN && other.type().isNumeric()
        ? Calls.convert(value, ScalarType.INTEGER)
        : value;
  }

  /** Tests constants of the member's own type as one set, and the others one at a time. */
  static Scalar in(Scalar member, List<Scalar> items) {
    List<Scalar> set = new ArrayList<>(List.of(member));
    List<Scalar> tests = new ArrayList<>();
    for (Scalar item : items) {
      boolean widens = member.type() == ScalarType.DOUBLE && item.type() == ScalarType.INTEGER;
      if (item instanceof Fixed literal
          && literal.value() != null
          && member.type().isOrdered()
          && (widens || item.type() == member.type())) {
        set.add(Calls.convert(item, member.type()));
      } else {
        tests.add(compare(Routine.EQ, member, item));
      }
    }
    if (set.size() > 1) {
      tests.add(Calls.of(Routine.IN, ScalarType.BOOLEAN, set));
    }
    return junction(Routine.OR, tests);
  }

  static Scalar like(Scalar text, Scalar pattern, boolean anyCase) {
    List<Scalar> operands =
        Stream.of(text, pattern)
            .map(operand -> as(ScalarType.STRING, "LIKE", operand))
            .map(operand -> anyCase ? Calls.of(Routine.LOWER, ScalarType.STRING, operand) : operand)
            .toList();
    return Calls.of(Routine.LIKE, ScalarType.BOOLEAN, operands);
  }

  static Scalar junction(Routine routine, List<Scalar> conditions) {
    return conditions.size() == 1
        ? conditions.get(0)
        : Calls.of(routine, ScalarType.BOOLEAN, conditions);
  }

  static Scalar coalesce(List<Scalar> values) {
    List<Scalar> alike = alike(values);
    return Calls.of(Routine.COALESCE, alike.get(0).type(), alike);
  }

  /** Returns the first result whose condition holds, or else the last, which has none. */
  static Scalar choice(List<Scalar> conditions, List<Scalar> results) {
    List<Scalar> operands = new ArrayList<>();
    for (Scalar result : alike(results)) {
      if (operands.size() / 2 < conditions.size()) {
        operands.add(conditions.get(operands.size() / 2));
      }
      operands.add(result);
    }
    return Calls.of(Routine.CASE, operands.get(operands.size() - 1).type(), operands);
  }

  private static List<Scalar> alike(List<Scalar> values) {
    ScalarType type =
        values.stream()
            .map(Scalar::type)
            .reduce(
                ScalarType.NULL,
                (a, b) ->
                    Calls.common(a, b)
                        .orElseThrow(
                            () ->
                                new IllegalArgumentException(
                                    "its results are both " + a + " and " + b)));
    return values.stream().map(value -> Calls.convert(value, type)).toList();
  }

  static Scalar cast(Scalar value, String type, @Nullable Long length) {
    if (!value.type().isOrdered()) {
      throw new IllegalArgumentException(value.type() + " cannot be cast");
    }
    return switch (type) {
      case "SMALLINT", "INTEGER", "INT", "BIGINT" -> Calls.convert(value, ScalarType.INTEGER);
      case "REAL", "FLOAT", "DOUBLE", "DOUBLE PRECISION" ->
          Calls.convert(
              value.type() == ScalarType.BOOLEAN ? Calls.convert(value, ScalarType.INTEGER) : value,
              ScalarType.DOUBLE);
      case "CHAR", "VARCHAR" ->
          length == null
              ? asText(value)
              : Calls.of(
                  Routine.PREFIX,
                  ScalarType.STRING,
                  asText(value),
                  Fixed.of(Math.min(length, Integer.MAX_VALUE)));
      default ->
          throw new IllegalArgumentException(
              "a value can be cast to SMALLINT, INTEGER, BIGINT, REAL, DOUBLE PRECISION, CHAR or VARCHAR, not "
                  + Words.show(type));
    };
  }

  static Scalar condition(Scalar value) {
    if (value.type() != ScalarType.BOOLEAN && value.type() != ScalarType.NULL) {
      throw new IllegalArgumentException(
          "this is "
              + value.type()
              + ", not a condition"
              + (value.is(Routine.TO_INTEGER) ? "; add = 1" : ""));
    }
    return Calls.convert(value, ScalarType.BOOLEAN);
  }

  static Scalar asDouble(String user, Scalar value) {
    return as(ScalarType.DOUBLE, user, value);
  }

  /** Returns a value as the type that an operator or function takes. */
  static Scalar as(ScalarType type, String user, Scalar value) {
    if (!Calls.common(type, value.type()).equals(Optional.of(type))) {
      throw new IllegalArgumentException(user + " takes " + type + ", not " + value.type());
    }
    return Calls.convert(value, type);
  }

  private static Scalar asText(Scalar value) {
    if (!value.type().isOrdered()) {
      throw new IllegalArgumentException("|| takes text or a number, not " + value.type());
    }
    return Calls.convert(value, ScalarType.STRING);
  }
}

package io.armillary.core.algebra;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.value.Timespan;
import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Glob;
import io.armillary.core.query.Values;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Computes scalars in Java, with the results that their SQL has. */
public final class Computations {
  private static final @Nullable Object[] NO_ROW = {};

  /** A routine on operands of which none is null. */
  @FunctionalInterface
  interface Strict {
    @Nullable Object apply(Object[] operands);
  }

  private Computations() {}

  /** Prepares a scalar with no subquery, for rows that have each cell at some place. */
  public static Evaluator of(Scalar scalar, ToIntFunction<Scalar.Cell> places) {
    if (scalar instanceof Scalar.Fixed literal) {
      Object value = literal.value();
      return row -> value;
    }
    if (scalar instanceof Scalar.Cell cell) {
      int place = places.applyAsInt(cell);
      return row -> row[place];
    }
    Scalar.Invocation call = (Scalar.Invocation) scalar;
    Evaluator whole =
        of(
            call,
            call.operands().stream().map(operand -> of(operand, places)).toArray(Evaluator[]::new));
    if (!call.routine().needsJava()) {
      return whole;
    }
    // One bad row of a list, such as a declination of 99, matches nothing and spoils no other.
    return row -> {
      try {
        return whole.evaluate(row);
      } catch (IllegalArgumentException noShape) {
        return null;
      }
    };
  }

  /** Returns a scalar's value where an outer join has put nulls in all its cells. */
  public static @Nullable Object ofNulls(Scalar scalar) {
    return of(scalar, cell -> 0).evaluate(new Object[1]);
  }

  static @Nullable Object constant(Scalar.Invocation call) {
    return of(
            call,
            call.operands().stream()
                .map(operand -> of(operand, cell -> 0))
                .toArray(Evaluator[]::new))
        .evaluate(NO_ROW);
  }

  private static Evaluator of(Scalar.Invocation call, Evaluator[] operands) {
    return switch (call.routine()) {
      case AND, OR -> Evaluator.junction(List.of(operands), call.is(Routine.OR));
      case IS_NULL -> row -> operands[0].evaluate(row) == null;
      case IN -> membership(call, operands);
      case CASE -> row -> choice(operands, row);
      case COALESCE ->
          row ->
              Arrays.stream(operands)
                  .<@Nullable Object>map(operand -> operand.evaluate(row))
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse(null);
      default -> strict(strict(call), operands);
    };
  }

  private static Evaluator strict(Strict routine, Evaluator[] operands) {
    return row -> {
      Object[] values = new Object[operands.length];
      for (int i = 0; i < values.length; i++) {
        Object value = operands[i].evaluate(row);
        if (value == null) {
          return null;
        }
        values[i] = value;
      }
      return routine.apply(values);
    };
  }

  private static Strict strict(Scalar.Invocation call) {
    return switch (call.routine()) {
      case NOT -> v -> !(Boolean) v[0];
      case EQ -> v -> isSame(v[0], v[1]);
      case NE -> v -> !isSame(v[0], v[1]);
      case LT -> v -> Values.compare(v[0], v[1]) < 0;
      case LE -> v -> Values.compare(v[0], v[1]) <= 0;
      case GT -> v -> Values.compare(v[0], v[1]) > 0;
      case GE -> v -> Values.compare(v[0], v[1]) >= 0;
      case LIKE -> like(call.operands().get(1));
      case CONCAT -> v -> concatenated((String) v[0], (String) v[1]);
      case LOWER -> v -> Ascii.toLowerCase((String) v[0]);
      case UPPER -> v -> Ascii.toUpperCase((String) v[0]);
      case PREFIX ->
          v ->
              ((String) v[0])
                  .codePoints()
                  .limit((Long) v[1])
                  .collect(
                      StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                  .toString();
      case URL_ENCODE -> v -> URLEncoder.encode((String) v[0], UTF_8).replace("+", "%20");
      case TO_INTEGER -> v -> Conversions.toInteger(v[0]);
      case TO_DOUBLE -> v -> Conversions.toDouble(v[0]);
      case TO_TEXT -> v -> Conversions.toText(v[0]);
      case MJD_BEGIN -> v -> Conversions.mjd((Timespan) v[0], Timespan::begin);
      case MJD_MIDDLE -> v -> Conversions.middleMjd((Timespan) v[0]);
      case MJD_END -> v -> Conversions.mjd((Timespan) v[0], Timespan::end);
      case FIGURE,
          BOX,
          COORDINATE,
          TO_REGION,
          SURROUNDINGS,
          CENTER_RA,
          CENTER_DEC,
          CENTROID,
          AREA,
          DIAMETER,
          OVERLAPS,
          WITHIN,
          DISTANCE ->
          Geometry.of(call);
      default -> Arithmetic.of(call.routine(), call.type());
    };
  }

  private static String concatenated(String a, String b) {
    if (a.length() + b.length() > FieldSpec.MAX_STRING_LENGTH) {
      throw new LimitExceededException(
          "Cannot make text of more than " + FieldSpec.MAX_STRING_LENGTH + " characters.");
    }
    return a + b;
  }

  private static boolean isSame(Object a, Object b) {
    return a instanceof Number ? Values.compare(a, b) == 0 : Objects.deepEquals(a, b);
  }

  private static Strict like(Scalar pattern) {
    if (pattern instanceof Scalar.Fixed literal && literal.value() instanceof String text) {
      Glob fixed = likePattern(text);
      return v -> fixed.matches((String) v[0]);
    }
    return v -> likePattern((String) v[1]).matches((String) v[0]);
  }

  /** ADQL has no escape, so a backslash stands for itself. */
  private static Glob likePattern(String pattern) {
    return Glob.ofLike(pattern.replace("\\", "\\\\"));
  }

  private static @Nullable Object choice(Evaluator[] operands, @Nullable Object[] row) {
    for (int i = 0; i + 1 < operands.length; i += 2) {
      if (operands[i].holds(row)) {
        return operands[i + 1].evaluate(row);
      }
    }
    return operands[operands.length - 1].evaluate(row);
  }

  /** The items of {@code IN} are constants that are not null. */
  private static Evaluator membership(Scalar.Invocation call, Evaluator[] operands) {
    Set<Object> items = new TreeSet<>(Values::compare);
    call.operands().stream()
        .skip(1)
        .forEach(item -> items.add(Objects.requireNonNull(((Scalar.Fixed) item).value())));
    return strict(v -> items.contains(v[0]), new Evaluator[] {operands[0]});
  }
}

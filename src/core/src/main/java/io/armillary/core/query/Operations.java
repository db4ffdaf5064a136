package io.armillary.core.query;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Moment;
import io.armillary.core.expression.Operator;
import io.armillary.core.sky.Shape;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What each operator does in Java. */
final class Operations {
  /** PostgreSQL takes a remainder of floats in decimal, at this many digits. */
  private static final MathContext DECIMAL = new MathContext(15, RoundingMode.HALF_EVEN);

  private Operations() {}

  static Evaluator of(Term.Apply term, List<Evaluator> operands) {
    Evaluator first = operands.get(0);
    Term last = term.operands().get(operands.size() - 1);
    return switch (term.operator()) {
      case AND, OR -> Evaluator.junction(operands, term.operator() == Operator.OR);
      case NOT -> unary(first, value -> !(Boolean) value);
      case IS_NULL -> row -> first.evaluate(row) == null;
      case EQ -> comparison(operands, sign -> sign == 0);
      case NE -> comparison(operands, sign -> sign != 0);
      case LT -> comparison(operands, sign -> sign < 0);
      case LE -> comparison(operands, sign -> sign <= 0);
      case GT -> comparison(operands, sign -> sign > 0);
      case GE -> comparison(operands, sign -> sign >= 0);
      case NEGATE ->
          unary(first, value -> arithmetic(Operator.MULTIPLY, term.type(), -1L, (Number) value));
      case BEGIN ->
          unary(
              first,
              value ->
                  ((Timespan) value).isEmpty() ? null : new Moment(((Timespan) value).begin()));
      case END ->
          unary(
              first,
              value -> ((Timespan) value).isEmpty() ? null : new Moment(((Timespan) value).end()));
      case GLOB -> {
        Glob glob = new Glob(String.valueOf(((Term.Constant) last).value()));
        yield unary(first, value -> glob.matches((String) value));
      }
      case OVERLAPS -> overlap(operands, last);
      default ->
          binary(
              operands, (a, b) -> arithmetic(term.operator(), term.type(), (Number) a, (Number) b));
    };
  }

  static Evaluator unary(Evaluator operand, Function<Object, @Nullable Object> operation) {
    return row -> {
      Object value = operand.evaluate(row);
      return value == null ? null : operation.apply(value);
    };
  }

  private static Evaluator binary(
      List<Evaluator> operands, BiFunction<Object, Object, @Nullable Object> operation) {
    Evaluator left = operands.get(0);
    Evaluator right = operands.get(1);
    return row -> {
      Object a = left.evaluate(row);
      Object b = right.evaluate(row);
      return a == null || b == null ? null : operation.apply(a, b);
    };
  }

  private static Evaluator comparison(List<Evaluator> operands, IntPredicate accepts) {
    return binary(operands, (a, b) -> accepts.test(Values.compare(a, b)));
  }

  private static Evaluator overlap(List<Evaluator> operands, Term second) {
    if (second.isFixedRegion()) {
      Shape shape = second.fixedShape().orElseThrow();
      return unary(operands.get(0), region -> shape.overlaps(Shape.of((Region) region)));
    }
    return binary(
        operands,
        (a, b) -> {
          if (a instanceof Timespan span) {
            return b instanceof Moment moment
                ? span.contains(moment.tai())
                : span.overlaps((Timespan) b);
          }
          return Shape.of((Region) a).overlaps(Shape.of((Region) b));
        });
  }

  /** Division by zero is null. An overflow is an error, never a wrong answer. */
  private static @Nullable Object arithmetic(Operator operator, TermType type, Number a, Number b) {
    if ((operator == Operator.DIVIDE || operator == Operator.MODULO) && b.doubleValue() == 0) {
      return null;
    }
    try {
      if (type == TermType.INT) {
        return integers(operator, a.longValue(), b.longValue());
      }
      return floats(operator, a.doubleValue(), b.doubleValue());
    } catch (ArithmeticException e) {
      throw new InvalidQueryException(
          "Cannot compute "
              + a
              + " "
              + operator
              + " "
              + b
              + ": the result does not fit in 64 bits.");
    }
  }

  private static long integers(Operator operator, long a, long b) {
    return switch (operator) {
      case ADD -> Math.addExact(a, b);
      case SUBTRACT -> Math.subtractExact(a, b);
      case MULTIPLY -> Math.multiplyExact(a, b);
      default -> a % b;
    };
  }

  private static double floats(Operator operator, double a, double b) {
    boolean finite = Double.isFinite(a) && Double.isFinite(b);
    double result =
        switch (operator) {
          case ADD -> a + b;
          case SUBTRACT -> a - b;
          case MULTIPLY -> a * b;
          case DIVIDE -> a / b;
          default ->
              finite
                  ? new BigDecimal(a, DECIMAL).remainder(new BigDecimal(b, DECIMAL)).doubleValue()
                  : a % b;
        };
    if (finite && Double.isInfinite(result)) {
      throw new ArithmeticException();
    }
    return result;
  }
}

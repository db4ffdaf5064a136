package io.armillary.core.algebra;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.algebra.Computations.Strict;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;

/** The routines on numbers. Operands have the result's type, but for a count of decimals. */
final class Arithmetic {
  private Arithmetic() {}

  static Strict of(Routine routine, ScalarType type) {
    return type == ScalarType.INTEGER ? onIntegers(routine) : onDoubles(routine);
  }

  static InvalidQueryException outOfRange() {
    return new InvalidQueryException(
        "Cannot compute the expression: a result is too large for 64 bits.");
  }

  private static Strict onIntegers(Routine routine) {
    Strict exact =
        switch (routine) {
          case ADD -> v -> Math.addExact((Long) v[0], (Long) v[1]);
          case SUBTRACT -> v -> Math.subtractExact((Long) v[0], (Long) v[1]);
          case MULTIPLY -> v -> Math.multiplyExact((Long) v[0], (Long) v[1]);
          case DIVIDE -> unlessByZero((a, b) -> b == -1 ? Math.negateExact(a) : a / b);
          case MOD -> unlessByZero((a, b) -> a % b);
          case NEGATE -> v -> Math.negateExact((Long) v[0]);
          case ABS -> v -> Math.absExact((Long) v[0]);
          case ROUND, TRUNCATE ->
              v -> rounded(BigDecimal.valueOf((Long) v[0]), v[1], routine).longValueExact();
          default -> throw new IllegalStateException(routine + " has no integer form in Java.");
        };
    return v -> {
      try {
        return exact.apply(v);
      } catch (ArithmeticException e) {
        throw outOfRange();
      }
    };
  }

  private static Strict unlessByZero(LongBinaryOperator division) {
    return v -> (Long) v[1] == 0 ? null : (Object) division.applyAsLong((Long) v[0], (Long) v[1]);
  }

  private static Strict onDoubles(Routine routine) {
    return switch (routine) {
      case ADD -> v -> checked(Double::sum, v);
      case SUBTRACT -> v -> checked((a, b) -> a - b, v);
      case MULTIPLY -> v -> checked((a, b) -> a * b, v);
      case DIVIDE -> v -> (Double) v[1] == 0 ? null : checked((a, b) -> a / b, v);
      case MOD -> v -> (Double) v[1] == 0 ? null : checked(Arithmetic::remainder, v);
      case POWER -> v -> hasPower((Double) v[0], (Double) v[1]) ? checked(Math::pow, v) : null;
      case ATAN2 -> v -> checked(Math::atan2, v);
      case ROUND, TRUNCATE ->
          v ->
              Double.isFinite((Double) v[0])
                  ? rounded(BigDecimal.valueOf((Double) v[0]), v[1], routine).doubleValue()
                  : v[0];
      case RAND -> v -> ThreadLocalRandom.current().nextDouble();
      case NEGATE -> everywhere(x -> -x);
      case ABS -> everywhere(Math::abs);
      case CEILING -> everywhere(Math::ceil);
      case FLOOR -> everywhere(Math::floor);
      case DEGREES -> everywhere(x -> x / (Math.PI / 180));
      case RADIANS -> everywhere(x -> x * (Math.PI / 180));
      case EXP -> everywhere(Math::exp);
      case ATAN -> everywhere(Math::atan);
      case LOG -> where(x -> !(x <= 0), Math::log);
      case LOG10 -> where(x -> !(x <= 0), Math::log10);
      case SQRT -> where(x -> !(x < 0), Math::sqrt);
      case SIN -> where(Double::isFinite, Math::sin);
      case COS -> where(Double::isFinite, Math::cos);
      case TAN -> where(Double::isFinite, Math::tan);
      case ASIN -> where(x -> Math.abs(x) <= 1, Math::asin);
      case ACOS -> where(x -> Math.abs(x) <= 1, Math::acos);
      default -> throw new IllegalStateException(routine + " has no form in Java.");
    };
  }

  private static Strict everywhere(DoubleUnaryOperator function) {
    return where(x -> true, function);
  }

  private static Strict where(DoublePredicate domain, DoubleUnaryOperator function) {
    DoubleBinaryOperator ofFirst = (a, b) -> function.applyAsDouble(a);
    return v -> domain.test((Double) v[0]) ? checked(ofFirst, v) : null;
  }

  /** An overflow is an error, never a wrong answer. */
  private static Object checked(DoubleBinaryOperator operator, Object[] operands) {
    double a = (Double) operands[0];
    double b = (Double) operands[operands.length - 1];
    double result = operator.applyAsDouble(a, b);
    if (Double.isInfinite(result) && Double.isFinite(a) && Double.isFinite(b)) {
      throw outOfRange();
    }
    return result;
  }

  private static boolean hasPower(double base, double exponent) {
    return !(base == 0 && exponent < 0)
        && !(base < 0 && exponent != Math.floor(exponent) && !Double.isNaN(exponent));
  }

  /** The database has a remainder only of decimals. */
  private static double remainder(double a, double b) {
    return Double.isFinite(a) && Double.isFinite(b)
        ? BigDecimal.valueOf(a).remainder(BigDecimal.valueOf(b)).doubleValue()
        : a % b;
  }

  private static BigDecimal rounded(BigDecimal number, Object decimals, Routine routine) {
    int scale = (int) Math.max(-400, Math.min(400, (Long) decimals));
    return number.setScale(
        scale, routine == Routine.ROUND ? RoundingMode.HALF_UP : RoundingMode.DOWN);
  }
}

package io.armillary.core.algebra;

import io.armillary.api.value.Timespan;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Casts between numbers and text, as the database does them. Text that is no number gives null. */
public final class Conversions {
  /** The text that is an integer. Both Java and PostgreSQL read this pattern. */
  public static final String INTEGER_TEXT = "^ *[-+]?[0-9]{1,19} *$";

  public static final String NUMBER_TEXT =
      "^ *[-+]?([0-9]{1,99}([.][0-9]{0,99})?|[.][0-9]{1,99})([eE][-+]?[0-2]?[0-9]{1,2})? *$";
  public static final double NANOSECONDS_PER_DAY = 86_400e9;
  public static final double MJD_OF_1970 = 40_587;

  private static final Pattern INTEGER = Pattern.compile(INTEGER_TEXT);
  private static final Pattern NUMBER = Pattern.compile(NUMBER_TEXT);

  private Conversions() {}

  static @Nullable Long toInteger(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? 1L : 0L;
    }
    try {
      if (value instanceof String text) {
        return INTEGER.matcher(text).matches() ? Long.valueOf(text.strip()) : null;
      }
      return new BigDecimal(Math.rint((Double) value)).longValueExact();
    } catch (ArithmeticException | NumberFormatException e) {
      throw Arithmetic.outOfRange();
    }
  }

  static @Nullable Double toDouble(Object value) {
    if (value instanceof String text) {
      Double number = NUMBER.matcher(text).matches() ? Double.valueOf(text) : null;
      if (number != null && number.isInfinite()) {
        throw Arithmetic.outOfRange();
      }
      return number;
    }
    return ((Number) value).doubleValue();
  }

  static String toText(Object value) {
    if (!(value instanceof Double number) || !Double.isFinite(number)) {
      return value.toString();
    }
    BigDecimal decimal = BigDecimal.valueOf(number).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -4 && exponent < 15
        ? decimal.toPlainString()
        : String.format(
            Locale.ROOT, "%se%+03d", decimal.movePointLeft(exponent).toPlainString(), exponent);
  }

  static @Nullable Double middleMjd(Timespan span) {
    Double begin = mjd(span, Timespan::begin);
    Double end = mjd(span, Timespan::end);
    return begin == null || end == null ? null : (begin + end) / 2;
  }

  static @Nullable Double mjd(Timespan span, ToLongFunction<Timespan> bound) {
    long tai = bound.applyAsLong(span);
    return span.isEmpty() || tai == Timespan.NO_BEGIN || tai == Timespan.NO_END
        ? null
        : (double) tai / NANOSECONDS_PER_DAY + MJD_OF_1970;
  }
}

package io.armillary.core.query;

import io.armillary.api.value.Hash;
import io.armillary.core.expression.Moment;
import org.jspecify.annotations.Nullable;

/** Compares values as the database does, so that it does not matter which of the two is asked. */
public final class Values {
  private Values() {}

  /** Compares two values of one ordered type, or two numbers. NaN equals itself and is greatest. */
  public static int compare(Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y) {
      return x.compareTo(y);
    }
    if (a instanceof Number x) {
      return Double.compare(x.doubleValue() + 0.0, ((Number) b).doubleValue() + 0.0);
    }
    if (a instanceof String x) {
      return compareCodePoints(x, (String) b);
    }
    if (a instanceof Boolean x) {
      return x.compareTo((Boolean) b);
    }
    return a instanceof Hash x ? x.compareTo((Hash) b) : ((Moment) a).compareTo((Moment) b);
  }

  /** Compares values for an order, in which nulls are last whatever its direction. */
  public static int order(@Nullable Object a, @Nullable Object b, boolean descending) {
    if (a == null || b == null) {
      return Boolean.compare(a == null, b == null);
    }
    return descending ? compare(b, a) : compare(a, b);
  }

  private static int compareCodePoints(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }
}

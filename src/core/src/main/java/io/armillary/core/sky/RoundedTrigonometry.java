package io.armillary.core.sky;

import org.apache.commons.numbers.core.DD;

/**
 * Trigonometry that gives the double nearest to the true value, as C's libraries nearly always do.
 * Java's own functions may be a bit off. Angles are in radians, and within a few turns.
 */
final class RoundedTrigonometry {
  /** A quarter turn, as the sum of three doubles. */
  private static final double[] QUARTER = {
    Math.PI / 2, 6.123233995736766e-17, -1.4973849048591698e-33
  };

  /** The last power of a Taylor series that matters within an eighth of a turn. */
  private static final int LAST_POWER = 26;

  private RoundedTrigonometry() {}

  static double sin(double angle) {
    return sine(angle, 0).doubleValue();
  }

  static double cos(double angle) {
    return sine(angle, 1).doubleValue();
  }

  /** Corrects Java's value by one step of Newton's method. The cosine must not be 1 or -1. */
  static double acos(double cosine) {
    double near = StrictMath.acos(cosine);
    return near + sine(near, 1).subtract(cosine).doubleValue() / StrictMath.sin(near);
  }

  /** Corrects Java's value in the same way, for a point on the unit circle. */
  static double atan2(double y, double x) {
    double near = StrictMath.atan2(y, x);
    return near + sine(near, 1).multiply(y).subtract(sine(near, 0).multiply(x)).doubleValue();
  }

  /** Returns, to about 32 digits, the sine of an angle plus some quarter turns. */
  private static DD sine(double angle, int quartersAdded) {
    int quarters = (int) Math.rint(angle / QUARTER[0]);
    DD rest = DD.of(angle);
    for (double part : QUARTER) {
      rest = rest.subtract(DD.ofProduct(quarters, part));
    }
    int quadrant = Math.floorMod(quarters + quartersAdded, 4);
    boolean cosine = quadrant % 2 == 1;
    DD square = rest.square();
    DD sum = DD.ONE;
    for (int power = cosine ? LAST_POWER : LAST_POWER + 1; power > 1; power -= 2) {
      sum = DD.ONE.subtract(sum.multiply(square).divide(power * (power - 1)));
    }
    DD value = cosine ? sum : sum.multiply(rest);
    return quadrant < 2 ? value : value.negate();
  }
}

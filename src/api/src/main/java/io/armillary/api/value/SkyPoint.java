package io.armillary.api.value;

import java.io.Serializable;

/** A direction on the sky, as a unit vector: x towards RA 0, z towards the north pole. */
public record SkyPoint(double x, double y, double z) implements Serializable {
  private static final double NORM_TOLERANCE = 1e-9;

  public SkyPoint {
    if (!(Math.abs(x * x + y * y + z * z - 1) < NORM_TOLERANCE)) {
      throw new IllegalArgumentException("(" + x + ", " + y + ", " + z + ") is not a unit vector");
    }
  }

  /**
   * Returns the point at a right ascension and declination, in degrees.
   *
   * @throws IllegalArgumentException unless {@code ra} is finite and {@code dec} is from -90 to 90
   */
  public static SkyPoint of(double ra, double dec) {
    if (!Double.isFinite(ra)) {
      throw new IllegalArgumentException("a right ascension is a finite number, not " + ra);
    }
    if (!(Math.abs(dec) <= 90)) {
      throw new IllegalArgumentException("a declination is from -90 to 90 degrees, not " + dec);
    }
    double lon = Math.toRadians(wrap(ra));
    double lat = Math.toRadians(dec);
    double cos = StrictMath.cos(lat);
    return along(StrictMath.cos(lon) * cos, StrictMath.sin(lon) * cos, StrictMath.sin(lat));
  }

  /**
   * Returns the direction of a vector of any length.
   *
   * @throws IllegalArgumentException if the vector is zero, or not finite
   */
  public static SkyPoint along(double x, double y, double z) {
    // Scaling by the largest component first avoids underflow, and rounds as the Butler does.
    double largest = Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z)));
    double u = x / largest;
    double v = y / largest;
    double w = z / largest;
    double others =
        Math.abs(u) == 1 ? v * v + w * w : Math.abs(v) == 1 ? u * u + w * w : u * u + v * v;
    double norm = Math.sqrt(1 + others);
    return new SkyPoint(u / norm, v / norm, w / norm);
  }

  /** Returns the right ascension in degrees, from 0 up to 360. */
  public double ra() {
    return wrap(Math.toDegrees(Math.atan2(y, x)));
  }

  /** Returns the declination in degrees. */
  public double dec() {
    return Math.toDegrees(Math.atan2(z, Math.sqrt(x * x + y * y)));
  }

  static double wrap(double degrees) {
    double turned = degrees % 360;
    double positive = turned < 0 ? turned + 360 : turned;
    return positive == 360 ? 0 : positive + 0.0;
  }
}

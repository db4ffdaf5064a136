package io.armillary.core.sky;

import com.google.common.geometry.S2Point;
import java.util.Arrays;
import java.util.List;

/**
 * A bound on a part of the sky: all points within a straight distance of a centre.
 *
 * @param chord the distance through the sphere; 2 reaches the whole sky
 */
public record Cap(S2Point center, double chord) {
  public static final Cap WHOLE_SKY = new Cap(S2Point.Z_POS, 2);

  /** Covers rounding, and vectors that are not quite of unit length. */
  private static final double SLACK = 1e-8;

  public Cap {
    chord = Math.min(2, chord);
  }

  /** Returns a cap that holds everything within {@code chord}, whatever the rounding. */
  static Cap around(S2Point center, double chord) {
    return new Cap(center, chord + SLACK);
  }

  /** Returns a cap that holds some points, and their convex hull. */
  static Cap enclosing(S2Point[] points) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (S2Point point : points) {
      x += point.getX();
      y += point.getY();
      z += point.getZ();
    }
    double norm = Math.sqrt(x * x + y * y + z * z);
    if (norm < 1e-6) {
      return WHOLE_SKY;
    }
    S2Point center = new S2Point(x / norm, y / norm, z / norm);
    double farthest = 0;
    for (S2Point point : points) {
      farthest = Math.max(farthest, center.getDistance2(point));
    }
    // A cap wider than a hemisphere is not convex, so edges could leave it.
    return farthest < 1.99 ? around(center, Math.sqrt(farthest)) : WHOLE_SKY;
  }

  /** Returns a cap that holds some others. */
  static Cap enclosing(List<Cap> caps) {
    S2Point[] centers = new S2Point[caps.size()];
    Arrays.setAll(centers, i -> caps.get(i).center);
    S2Point center = enclosing(centers).center;
    double reach = 0;
    for (Cap cap : caps) {
      reach = Math.max(reach, center.getDistance(cap.center) + cap.chord);
    }
    return around(center, reach);
  }

  /** Returns false only if the caps have no point in common. */
  public boolean mayOverlap(Cap other) {
    double reach = chord + other.chord;
    return center.getDistance2(other.center) <= reach * reach;
  }

  public Cap widenedBy(double more) {
    return new Cap(center, chord + more);
  }

  /** Returns the radius along the sphere, in radians. */
  public double angle() {
    return 2 * Math.asin(chord / 2);
  }
}

package io.armillary.api.value;

import static io.armillary.api.value.Region.require;

/**
 * The 14 numbers of an encoded ellipse: the directions of its two axes and its centre; each
 * semi-axis less a right angle; half the angle between its foci; and each semi-axis's cotangent.
 */
final class Ellipses {
  private static final int RADII = 9;
  private static final int COTANGENTS = 12;
  private static final double RIGHT_ANGLE = Math.PI / 2;

  /** The axes of an ellipse whose foci are very close have few right digits. */
  private static final double SKEW = 1e-3;

  private Ellipses() {}

  static double[] numbers(SkyPoint center, double first, double second, double angle) {
    require(
        Math.min(first, second) >= 0 && Math.max(first, second) <= 180,
        "an ellipse's semi-axes are from 0 to 180 degrees");
    require(Double.isFinite(angle), "an ellipse's angle is a finite number");
    // The foci are on the axis whose half is nearer to 90 degrees.
    if (Math.abs(first - 90) > Math.abs(second - 90)) {
      return numbers(center, second, first, angle + 90);
    }
    double along = Math.toRadians(first);
    double across = Math.toRadians(second);
    SkyPoint axis = towards(center, angle);
    SkyPoint other = towards(center, angle + 90);
    return new double[] {
      axis.x(),
      axis.y(),
      axis.z(),
      other.x(),
      other.y(),
      other.z(),
      center.x(),
      center.y(),
      center.z(),
      along - RIGHT_ANGLE,
      across - RIGHT_ANGLE,
      StrictMath.acos(Math.min(1, StrictMath.cos(along) / StrictMath.cos(across))),
      Math.abs(StrictMath.tan(along - RIGHT_ANGLE)),
      Math.abs(StrictMath.tan(across - RIGHT_ANGLE))
    };
  }

  static void check(Region.Ellipse ellipse) {
    for (int i = 0; i < 3; i++) {
      require(
          Math.abs(dot(ellipse.point(i), ellipse.point((i + 1) % 3))) < SKEW,
          "the ellipse's axes are not at right angles");
    }
    for (int axis = 0; axis < 2; axis++) {
      double radius = radius(ellipse, axis);
      require(radius >= 0, "the ellipse is empty; leave the region null");
      double fromEquator = Math.toDegrees(Math.atan(ellipse.number(COTANGENTS + axis)));
      require(
          Math.abs(Math.abs(radius - 90) - fromEquator) < 1e-7,
          "the ellipse's semi-axes and their cotangents disagree");
    }
    require(
        ellipse.number(RADII) * ellipse.number(RADII + 1) >= 0,
        "an ellipse's semi-axes are both up to 90 degrees, or both from 90");
  }

  /** Returns the first or second semi-axis, in degrees. */
  static double radius(Region.Ellipse ellipse, int axis) {
    return Math.min(180, Math.toDegrees(ellipse.number(RADII + axis) + RIGHT_ANGLE));
  }

  /** Returns the degrees east of north, from 0 up to 180, of the axis that has the foci. */
  static double angle(Region.Ellipse ellipse) {
    double east = dot(ellipse.axis(), towards(ellipse.center(), 90));
    double north = dot(ellipse.axis(), towards(ellipse.center(), 0));
    return (Math.toDegrees(Math.atan2(east, north)) + 360) % 180;
  }

  /** Returns the point 90 degrees away, at an angle east of north. */
  private static SkyPoint towards(SkyPoint from, double degrees) {
    double ra = Math.toRadians(from.ra());
    double east = StrictMath.sin(Math.toRadians(degrees));
    double north = StrictMath.cos(Math.toRadians(degrees));
    return SkyPoint.along(
        -east * StrictMath.sin(ra) - north * from.z() * StrictMath.cos(ra),
        east * StrictMath.cos(ra) - north * from.z() * StrictMath.sin(ra),
        north * StrictMath.hypot(from.x(), from.y()));
  }

  private static double dot(SkyPoint a, SkyPoint b) {
    return a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
  }
}

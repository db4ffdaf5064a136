package io.armillary.bench.survey;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.List;

/** A gnomonic projection, with axes in degrees. Its straight lines are great circles. */
final class TangentPlane {
  private final SkyPoint center;
  private final SkyPoint right;
  private final SkyPoint up;

  /** Makes the plane whose y axis is {@code angle} degrees from north. */
  TangentPlane(SkyPoint center, double angle) {
    double ra = Math.toRadians(center.ra());
    SkyPoint east = SkyPoint.along(-StrictMath.sin(ra), StrictMath.cos(ra), 0);
    SkyPoint north =
        SkyPoint.along(
            -center.z() * east.y(),
            center.z() * east.x(),
            center.x() * east.y() - center.y() * east.x());
    double cos = StrictMath.cos(Math.toRadians(angle));
    double sin = StrictMath.sin(Math.toRadians(angle));
    this.center = center;
    this.right = mix(east, cos, north, -sin);
    this.up = mix(east, sin, north, cos);
  }

  /** Returns the angle between two points, in degrees. */
  static double distance(SkyPoint a, SkyPoint b) {
    return Math.toDegrees(
        StrictMath.acos(Math.max(-1, Math.min(1, a.x() * b.x() + a.y() * b.y() + a.z() * b.z()))));
  }

  SkyPoint point(double x, double y) {
    double u = Math.toRadians(x);
    double v = Math.toRadians(y);
    return SkyPoint.along(
        center.x() + u * right.x() + v * up.x(),
        center.y() + u * right.y() + v * up.y(),
        center.z() + u * right.z() + v * up.z());
  }

  Region square(double x, double y, double side) {
    double half = side / 2;
    return Region.polygon(
        List.of(
            point(x - half, y - half),
            point(x + half, y - half),
            point(x + half, y + half),
            point(x - half, y + half)));
  }

  private static SkyPoint mix(SkyPoint a, double ofA, SkyPoint b, double ofB) {
    return SkyPoint.along(
        ofA * a.x() + ofB * b.x(), ofA * a.y() + ofB * b.y(), ofA * a.z() + ofB * b.z());
  }
}

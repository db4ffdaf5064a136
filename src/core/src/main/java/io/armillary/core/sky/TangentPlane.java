package io.armillary.core.sky;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;

/**
 * A gnomonic projection, with axes in degrees. Its straight lines are great circles.
 *
 * <p>With no rotation, x points east and y north. At a pole, those are the directions of a point
 * that nears it along the centre's right ascension.
 */
public final class TangentPlane {
  private final SkyPoint center;
  private final SkyPoint xAxis;
  private final SkyPoint yAxis;

  /** Makes the plane whose y axis is {@code rotation} degrees east of north. */
  public TangentPlane(SkyPoint center, double rotation) {
    double ra = Math.toRadians(center.ra());
    SkyPoint east = SkyPoint.along(-StrictMath.sin(ra), StrictMath.cos(ra), 0);
    SkyPoint north =
        SkyPoint.along(
            -center.z() * east.y(),
            center.z() * east.x(),
            center.x() * east.y() - center.y() * east.x());
    double cos = StrictMath.cos(Math.toRadians(rotation));
    double sin = StrictMath.sin(Math.toRadians(rotation));
    this.center = center;
    this.xAxis = mix(east, cos, north, -sin);
    this.yAxis = mix(east, sin, north, cos);
  }

  public SkyPoint point(double x, double y) {
    double u = Math.toRadians(x);
    double v = Math.toRadians(y);
    return SkyPoint.along(
        center.x() + u * xAxis.x() + v * yAxis.x(),
        center.y() + u * xAxis.y() + v * yAxis.y(),
        center.z() + u * xAxis.z() + v * yAxis.z());
  }

  public Region region(Outline outline) {
    List<SkyPoint> corners = new ArrayList<>(outline.corners().size());
    for (Outline.Corner corner : outline.corners()) {
      corners.add(point(corner.x(), corner.y()));
    }
    return Region.polygon(corners);
  }

  private static SkyPoint mix(SkyPoint a, double ofA, SkyPoint b, double ofB) {
    return SkyPoint.along(
        ofA * a.x() + ofB * b.x(), ofA * a.y() + ofB * b.y(), ofA * a.z() + ofB * b.z());
  }
}

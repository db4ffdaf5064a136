package io.armillary.core.sky;

import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;

/** An ellipse with its inside. */
final class EllipseShape extends ContouredShape {
  private final double area;

  EllipseShape(Region.Ellipse ellipse) {
    this(
        Vectors.of(ellipse.center()),
        Vectors.of(ellipse.axis()),
        Math.toRadians(ellipse.radiusAlong()),
        Math.toRadians(ellipse.radiusAcross()));
  }

  private EllipseShape(S2Point center, S2Point axis, double along, double across) {
    super(
        Cap.around(center, 2 * Math.sin(Math.max(along, across) / 2)),
        () -> Contour.ellipse(center, axis, along, across));
    area = 4 * Math.PI * Math.sin(along / 2) * Math.sin(across / 2);
  }

  @Override
  double area() {
    return area;
  }
}

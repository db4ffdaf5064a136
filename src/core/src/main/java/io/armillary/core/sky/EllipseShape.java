package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import java.util.function.Supplier;

/** An ellipse with its inside. */
final class EllipseShape extends ContouredShape {
  private final Cap cap;
  private final double area;
  private final Supplier<Contour> contour;

  EllipseShape(Region.Ellipse ellipse) {
    S2Point center = Vectors.of(ellipse.center());
    double along = Math.toRadians(ellipse.radiusAlong());
    double across = Math.toRadians(ellipse.radiusAcross());
    cap = Cap.around(center, 2 * Math.sin(Math.max(along, across) / 2));
    area = 4 * Math.PI * Math.sin(along / 2) * Math.sin(across / 2);
    contour =
        Suppliers.memoize(() -> Contour.ellipse(center, Vectors.of(ellipse.axis()), along, across));
  }

  @Override
  public Cap cap() {
    return cap;
  }

  @Override
  Contour contour() {
    return contour.get();
  }

  @Override
  double area() {
    return area;
  }
}

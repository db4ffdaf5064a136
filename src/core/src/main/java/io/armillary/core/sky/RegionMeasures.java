package io.armillary.core.sky;

import com.google.common.geometry.S2Loop;
import com.google.common.geometry.S2Polygon;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a region is, and how large. */
public final class RegionMeasures {
  private static final double SQUARE_DEGREES = Math.pow(180 / Math.PI, 2);
  private static final int ELLIPSE_STEPS = 4096;

  private RegionMeasures() {}

  /**
   * Returns a point that is always in the region: the mean of a polygon's corners, the middle of a
   * box's ranges, or the centre of a union's largest part. An intersection may have none.
   */
  public static Optional<SkyPoint> center(Region region) {
    if (region instanceof Region.Polygon polygon) {
      double x = 0;
      double y = 0;
      double z = 0;
      for (SkyPoint corner : polygon.vertices()) {
        x += corner.x();
        y += corner.y();
        z += corner.z();
      }
      return Optional.of(SkyPoint.along(x, y, z));
    }
    if (region instanceof Region.Circle circle) {
      return Optional.of(circle.center());
    }
    if (region instanceof Region.Ellipse ellipse) {
      return Optional.of(ellipse.center());
    }
    if (region instanceof Region.Box box) {
      double dec = Math.max(-90, Math.min(90, Math.toDegrees(box.south() + box.north()) / 2));
      return Optional.of(SkyPoint.of(Math.toDegrees(box.west() + width(box) / 2), dec));
    }
    Shape shape = Shape.of(region);
    Stream<SkyPoint> ofParts =
        ((Region.Compound) region)
            .operands().stream()
                .sorted(Comparator.comparingDouble(part -> -Shape.of(part).area()))
                .flatMap(part -> center(part).stream());
    return Stream.concat(ofParts, asPolygon(region).flatMap(RegionMeasures::centroid).stream())
        .filter(point -> shape.overlaps(Shape.of(Region.circle(point, 0))))
        .findFirst();
  }

  /** Returns the centre of mass, unless the region is made of several and has a curved one. */
  public static Optional<SkyPoint> centroid(Region region) {
    if (region instanceof Region.Box box) {
      double middle = box.west() + width(box) / 2;
      double across =
          Math.sin(width(box) / 2)
              * (box.north()
                  - box.south()
                  + (Math.sin(2 * box.north()) - Math.sin(2 * box.south())) / 2);
      double up =
          width(box)
              * (Math.pow(Math.sin(box.north()), 2) - Math.pow(Math.sin(box.south()), 2))
              / 2;
      return across == 0 && up == 0
          ? center(box)
          : Optional.of(SkyPoint.along(across * Math.cos(middle), across * Math.sin(middle), up));
    }
    return region instanceof Region.Circle || region instanceof Region.Ellipse
        ? center(region)
        : asPolygon(region).flatMap(RegionMeasures::centroid);
  }

  private static Optional<SkyPoint> centroid(S2Polygon polygon) {
    return Optional.ofNullable(polygon.getCentroid())
        .filter(mass -> mass.norm2() > 0)
        .map(mass -> SkyPoint.along(mass.getX(), mass.getY(), mass.getZ()));
  }

  /** Returns the square degrees, unless the region is made of several and has a curved one. */
  public static Optional<Double> area(Region region) {
    Optional<Double> steradians;
    if (region instanceof Region.Circle circle) {
      steradians = Optional.of(Math.PI * Math.min(4, circle.squaredChord()));
    } else if (region instanceof Region.Box box) {
      steradians = Optional.of(width(box) * (Math.sin(box.north()) - Math.sin(box.south())));
    } else if (region instanceof Region.Ellipse ellipse) {
      steradians = Optional.of(steradians(ellipse));
    } else {
      steradians = asPolygon(region).map(S2Polygon::getArea);
    }
    return steradians.map(area -> area * SQUARE_DEGREES);
  }

  /** Returns the degrees across a circle that holds the region. */
  public static double diameter(Region region) {
    return 2
        * (region instanceof Region.Circle circle
            ? circle.radius()
            : Math.toDegrees(Shape.of(region).cap().angle()));
  }

  /** Returns a region as one polygon, if it is made of polygons alone. */
  static Optional<S2Polygon> asPolygon(Region region) {
    if (region instanceof Region.Polygon polygon) {
      return Optional.of(
          new S2Polygon(new S2Loop(polygon.vertices().stream().map(Vectors::of).toList())));
    }
    if (!(region instanceof Region.Compound compound)) {
      return Optional.empty();
    }
    List<S2Polygon> parts =
        compound.operands().stream().flatMap(part -> asPolygon(part).stream()).toList();
    if (parts.size() < compound.operands().size()) {
      return Optional.empty();
    }
    if (region instanceof Region.Union) {
      return Optional.of(S2Polygon.union(parts));
    }
    return parts.stream()
        .reduce(
            (a, b) -> {
              S2Polygon shared = new S2Polygon();
              shared.initToIntersection(a, b);
              return shared;
            });
  }

  private static double width(Region.Box box) {
    return box.east() - box.west() + (box.west() > box.east() ? 2 * Math.PI : 0);
  }

  /**
   * Sums thin sectors, spaced evenly in the angle that parametrizes the ellipse on its tangent
   * plane.
   */
  private static double steradians(Region.Ellipse ellipse) {
    double a = Math.abs(Math.tan(Math.toRadians(ellipse.radiusAlong())));
    double b = Math.abs(Math.tan(Math.toRadians(ellipse.radiusAcross())));
    double sum = 0;
    for (int i = 0; i < ELLIPSE_STEPS; i++) {
      double angle = 2 * Math.PI * (i + 0.5) / ELLIPSE_STEPS;
      double secant =
          Math.sqrt(1 + Math.pow(a * Math.cos(angle), 2) + Math.pow(b * Math.sin(angle), 2));
      sum += a * b / (secant * (1 + secant));
    }
    double area = 2 * Math.PI * sum / ELLIPSE_STEPS;
    return ellipse.radiusAlong() > 90 ? 4 * Math.PI - area : area;
  }
}

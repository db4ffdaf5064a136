package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import com.google.common.geometry.S2Point;
import com.google.common.geometry.S2Polygon;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Tests whether one region lies wholly within another. Their edges may touch. */
public final class Containment {
  /** The degrees by which a region may stick out, so that rounding does not part equal edges. */
  private static final double SLACK = 1e-9;

  private Containment() {}

  /** Returns the test of whether a region is within this one. */
  public static Predicate<Region> within(Region outer) {
    Shape shape = Shape.of(outer);
    Supplier<Predicate<Region>> test = Suppliers.memoize(() -> givenOverlap(outer));
    return inner ->
        shape.overlaps(Shape.of(inner)) && (inner.equals(outer) || test.get().test(inner));
  }

  private static Predicate<Region> givenOverlap(Region outer) {
    Supplier<Shape> outside = Suppliers.memoize(() -> Shape.of(outside(outer)));
    Optional<S2Polygon> pieced =
        outer instanceof Region.Union ? RegionMeasures.asPolygon(outer) : Optional.empty();
    return inner -> {
      // A small circle's outside is nearly all the sky, whose chord is too coarse to tell its edge.
      if (outer instanceof Region.Circle circle && circle.radius() < 90) {
        if (inner instanceof Region.Circle small) {
          return degrees(circle.center(), small.center()) + small.radius()
              <= circle.radius() + SLACK;
        }
        if (inner instanceof Region.Polygon polygon) {
          return polygon.vertices().stream()
              .allMatch(corner -> degrees(circle.center(), corner) <= circle.radius() + SLACK);
        }
      }
      if (pieced.isPresent() && inner instanceof Region.Circle circle) {
        S2Point center = Vectors.of(circle.center());
        return pieced.get().contains(center)
            ? clearance(pieced.get(), center) + SLACK >= circle.radius()
            : circle.radius() == 0;
      }
      return pieced
          .flatMap(whole -> RegionMeasures.asPolygon(inner).map(whole::contains))
          .orElseGet(() -> !outside.get().overlaps(Shape.of(inner)));
    };
  }

  /** Returns the degrees from a point to the nearest edge. */
  private static double clearance(S2Polygon polygon, S2Point point) {
    return polygon.getLoops().stream()
        .mapToDouble(loop -> loop.getDistance(point).degrees())
        .min()
        .orElse(180);
  }

  private static double degrees(SkyPoint a, SkyPoint b) {
    return Math.toDegrees(Vectors.of(a).angle(Vectors.of(b)));
  }

  /** Returns all the sky that is not in a region, nor within rounding of it. */
  private static Region outside(Region region) {
    List<Region> parts = new ArrayList<>();
    if (region instanceof Region.Polygon polygon) {
      List<SkyPoint> corners = polygon.vertices();
      for (int i = 0; i < corners.size(); i++) {
        S2Point from = Vectors.of(corners.get(i));
        S2Point outward =
            Vectors.of(corners.get((i + 1) % corners.size())).sub(from).crossProd(from);
        parts.add(
            Region.circle(
                SkyPoint.along(outward.getX(), outward.getY(), outward.getZ()), 90 - SLACK));
      }
    } else if (region instanceof Region.Circle circle) {
      if (circle.radius() + SLACK <= 180) {
        parts.add(Region.circle(opposite(circle.center()), 180 - circle.radius() - SLACK));
      }
    } else if (region instanceof Region.Box box) {
      addOutside(box, parts);
    } else if (region instanceof Region.Ellipse ellipse) {
      parts.add(outside(ellipse));
    } else {
      ((Region.Compound) region).operands().forEach(operand -> parts.add(outside(operand)));
    }
    return region instanceof Region.Union ? Region.intersection(parts) : Region.union(parts);
  }

  private static void addOutside(Region.Box box, List<Region> parts) {
    double south = Math.toDegrees(box.south()) - SLACK;
    double north = Math.toDegrees(box.north()) + SLACK;
    if (south > -90) {
      parts.add(Region.box(0, 360, -90, south));
    }
    if (north < 90) {
      parts.add(Region.box(0, 360, north, 90));
    }
    if (Math.toDegrees(box.east() - box.west()) < 360 - 2 * SLACK) {
      parts.add(
          Region.box(
              Math.toDegrees(box.east()) + SLACK,
              Math.toDegrees(box.west()) - SLACK,
              -90 + SLACK,
              90 - SLACK));
    }
  }

  private static Region outside(Region.Ellipse ellipse) {
    SkyPoint center = opposite(ellipse.center());
    double ra = Math.toRadians(center.ra());
    S2Point east = new S2Point(-Math.sin(ra), Math.cos(ra), 0);
    S2Point axis = Vectors.of(ellipse.axis());
    double angle =
        Math.toDegrees(
            Math.atan2(axis.dotProd(east), axis.dotProd(Vectors.of(center).crossProd(east))));
    return Region.ellipse(
        center,
        Math.max(0, 180 - ellipse.radiusAlong() - SLACK),
        Math.max(0, 180 - ellipse.radiusAcross() - SLACK),
        angle);
  }

  private static SkyPoint opposite(SkyPoint point) {
    return new SkyPoint(-point.x(), -point.y(), -point.z());
  }
}

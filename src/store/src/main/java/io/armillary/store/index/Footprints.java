package io.armillary.store.index;

import com.google.common.geometry.S2;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.List;
import net.postgis.jdbc.geometry.Geometry;
import net.postgis.jdbc.geometry.LinearRing;
import net.postgis.jdbc.geometry.MultiPoint;
import net.postgis.jdbc.geometry.Point;
import net.postgis.jdbc.geometry.Polygon;
import net.postgis.jdbc.geometry.binary.BinaryWriter;

/**
 * Geographies, as extended WKB, whose bounding boxes hold a region. Longitude is right ascension.
 */
final class Footprints {
  private static final int SRID = 4326;
  private static final int SIDES = 16;

  /** PostGIS finds the boxes of polygons reliably only between these chords. */
  private static final double SMALLEST = 1e-6;

  private static final double LARGEST = 0.5;

  /** Covers the trip through degrees, and PostGIS's own tolerances. */
  private static final double MARGIN = 1e-6;

  private static final List<S2Point> AXES =
      List.of(
          S2Point.X_POS, S2Point.X_NEG, S2Point.Y_POS, S2Point.Y_NEG, S2Point.Z_POS, S2Point.Z_NEG);

  private Footprints() {}

  /** Returns a polygon that holds a region, or the extreme points of a tiny or vast region. */
  static byte[] of(Region region) {
    Cap cap = Shape.of(region).cap();
    if (cap.chord() < SMALLEST || cap.chord() > LARGEST) {
      return extremes(cap);
    }
    List<Point> ring = new ArrayList<>();
    if (region instanceof Region.Polygon polygon) {
      polygon.vertices().forEach(vertex -> ring.add(point(vertex.x(), vertex.y(), vertex.z())));
    } else {
      S2Point east = S2.ortho(cap.center());
      S2Point north = cap.center().crossProd(east);
      double reach = StrictMath.atan(StrictMath.tan(cap.angle()) / StrictMath.cos(Math.PI / SIDES));
      for (int side = 0; side < SIDES; side++) {
        double turn = 2 * Math.PI * side / SIDES;
        ring.add(
            away(
                cap.center(),
                east.mul(StrictMath.cos(turn)).add(north.mul(StrictMath.sin(turn))),
                reach));
      }
    }
    ring.add(ring.get(0));
    return binary(new Polygon(new LinearRing[] {new LinearRing(ring.toArray(Point[]::new))}));
  }

  /**
   * Returns the six points of a cap that are farthest along each axis, which have the cap's box.
   */
  static byte[] extremes(Cap cap) {
    S2Point center = cap.center();
    double reach = cap.angle() + MARGIN;
    return binary(
        new MultiPoint(
            AXES.stream()
                .map(
                    axis ->
                        center.angle(axis) <= reach
                            ? point(axis.getX(), axis.getY(), axis.getZ())
                            : away(
                                center,
                                S2.robustCrossProd(center, axis).crossProd(center).normalize(),
                                reach))
                .toArray(Point[]::new)));
  }

  private static Point away(S2Point from, S2Point direction, double angle) {
    S2Point there = from.mul(StrictMath.cos(angle)).add(direction.mul(StrictMath.sin(angle)));
    return point(there.getX(), there.getY(), there.getZ());
  }

  private static Point point(double x, double y, double z) {
    return new Point(
        Math.toDegrees(Math.atan2(y, x)), Math.toDegrees(Math.atan2(z, Math.sqrt(x * x + y * y))));
  }

  private static byte[] binary(Geometry geometry) {
    // Not setSrid, which would repeat it in each point, where other readers do not expect it.
    geometry.srid = SRID;
    return new BinaryWriter().writeBinary(geometry);
  }
}

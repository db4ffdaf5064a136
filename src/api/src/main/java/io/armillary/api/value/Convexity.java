package io.armillary.api.value;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Makes and checks convex polygons on the sphere, with exact orientation tests. */
final class Convexity {
  /** Bounds the rounding error of a triple product, relative to the lengths of its vectors. */
  private static final double ROUNDING = 2e-15;

  private Convexity() {}

  static void check(List<SkyPoint> ring) {
    int n = checkedSize(ring);
    boolean hasArea = false;
    for (int i = 0; i < n; i++) {
      SkyPoint a = ring.get(i);
      SkyPoint b = ring.get((i + 1) % n);
      if (a.equals(b) || (a.x() == -b.x() && a.y() == -b.y() && a.z() == -b.z())) {
        throw new IllegalArgumentException(
            "neighbouring vertices of the polygon are equal or opposite");
      }
      int turn = turn(a, b, ring.get((i + 2) % n));
      // Left turns alone would let a star through: the fan from one vertex must not wind twice.
      boolean winds =
          i >= 2
              && (turn(ring.get(0), ring.get(1), a) < 0
                  || (i < n - 1 && turn(ring.get(0), a, b) < 0));
      if (turn < 0 || winds) {
        throw new IllegalArgumentException(
            "the polygon is not convex with counter-clockwise vertices");
      }
      hasArea |= turn > 0;
    }
    if (!hasArea) {
      throw flat();
    }
  }

  static List<SkyPoint> hull(List<SkyPoint> points) {
    checkedSize(points);
    // Most outlines come in their order, and then need no search for each point's place.
    List<SkyPoint> ring = new ArrayList<>(points);
    if (turn(ring.get(0), ring.get(1), ring.get(2)) < 0) {
      Collections.reverse(ring.subList(1, ring.size()));
    }
    if (isStrictlyConvex(ring)) {
      return ring;
    }
    List<SkyPoint> hull = firstTriangle(points);
    for (SkyPoint point : points) {
      hull = extend(hull, point);
    }
    int first = hull.indexOf(points.get(0));
    Collections.rotate(hull, -Math.max(0, first));
    return hull;
  }

  private static boolean isStrictlyConvex(List<SkyPoint> ring) {
    int n = ring.size();
    for (int i = 2; i < n; i++) {
      SkyPoint point = ring.get(i);
      if (turn(ring.get(0), ring.get(1), point) <= 0
          || turn(ring.get(0), ring.get(i - 1), point) <= 0
          || turn(ring.get(i - 1), point, ring.get((i + 1) % n)) <= 0) {
        return false;
      }
    }
    return true;
  }

  private static int checkedSize(List<SkyPoint> points) {
    if (points.size() < 3 || points.size() > Region.MAX_VERTICES) {
      throw new IllegalArgumentException(
          "a polygon has from 3 to " + Region.MAX_VERTICES + " vertices, not " + points.size());
    }
    return points.size();
  }

  private static List<SkyPoint> firstTriangle(List<SkyPoint> points) {
    SkyPoint a = points.get(0);
    SkyPoint b = points.stream().filter(p -> !p.equals(a)).findFirst().orElse(a);
    for (SkyPoint c : points) {
      int turn = turn(a, b, c);
      if (turn != 0) {
        return new ArrayList<>(turn > 0 ? List.of(a, b, c) : List.of(a, c, b));
      }
    }
    throw flat();
  }

  /** Replaces the edges that {@code point} can see with two edges through it. */
  private static List<SkyPoint> extend(List<SkyPoint> hull, SkyPoint point) {
    int n = hull.size();
    boolean[] kept = new boolean[n];
    boolean outside = false;
    for (int i = 0; i < n; i++) {
      int turn = turn(hull.get(i), hull.get((i + 1) % n), point);
      kept[i] = turn > 0;
      outside |= turn < 0;
    }
    if (!outside) {
      return hull;
    }
    for (int start = 0; start < n; start++) {
      if (kept[start] && !kept[(start + n - 1) % n]) {
        List<SkyPoint> extended = new ArrayList<>(List.of(hull.get(start)));
        for (int i = start; kept[i % n]; i++) {
          extended.add(hull.get((i + 1) % n));
        }
        extended.add(point);
        return extended;
      }
    }
    throw new IllegalArgumentException("the polygon's vertices do not fit in one hemisphere");
  }

  private static IllegalArgumentException flat() {
    return new IllegalArgumentException("the polygon's vertices are all on one great circle");
  }

  private static int turn(SkyPoint a, SkyPoint b, SkyPoint c) {
    // Differences keep the precision of close points, so exact arithmetic is rarely needed.
    double ux = b.x() - a.x();
    double uy = b.y() - a.y();
    double uz = b.z() - a.z();
    double vx = c.x() - a.x();
    double vy = c.y() - a.y();
    double vz = c.z() - a.z();
    double det =
        a.x() * (uy * vz - uz * vy) + a.y() * (uz * vx - ux * vz) + a.z() * (ux * vy - uy * vx);
    double size =
        (Math.abs(ux) + Math.abs(uy) + Math.abs(uz)) * (Math.abs(vx) + Math.abs(vy) + Math.abs(vz));
    if (Math.abs(det) > ROUNDING * size + Double.MIN_NORMAL) {
      return det > 0 ? 1 : -1;
    }
    if (a.equals(b) || b.equals(c) || a.equals(c)) {
      return 0;
    }
    return term(a.x(), b.y(), c.z(), b.z(), c.y())
        .add(term(a.y(), b.z(), c.x(), b.x(), c.z()))
        .add(term(a.z(), b.x(), c.y(), b.y(), c.x()))
        .signum();
  }

  private static BigDecimal term(double factor, double p, double q, double r, double s) {
    return new BigDecimal(p)
        .multiply(new BigDecimal(q))
        .subtract(new BigDecimal(r).multiply(new BigDecimal(s)))
        .multiply(new BigDecimal(factor));
  }
}

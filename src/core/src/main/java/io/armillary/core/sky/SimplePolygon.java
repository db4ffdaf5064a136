package io.armillary.core.sky;

import com.google.common.collect.Lists;
import com.google.common.geometry.S2;
import com.google.common.geometry.S2EdgeUtil;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Outlines of great-circle edges that may be concave. They may run either way round, repeat a
 * vertex at once or close on their first, and have vertices in line.
 */
public final class SimplePolygon {
  /** The most vertices of a concave outline, whose triangles must fit in a union. */
  public static final int MAX_CONCAVE_VERTICES = 1000;

  /**
   * Radians within which a vertex is on an edge. Twelve decimals of a degree are well inside it.
   */
  private static final double TOLERANCE = 1e-12;

  /** A vertex of what is left of the outline, while its ears are cut off. */
  private static final class RingVertex {
    final S2Point point;
    RingVertex previous = this;
    RingVertex next = this;

    /** The squared length of the cut that takes this corner off, or infinity if it is no ear. */
    double cut;

    RingVertex(S2Point point) {
      this.point = point;
    }
  }

  private SimplePolygon() {}

  /**
   * Returns the smaller of the two parts of the sky that an outline bounds: a polygon if it is
   * convex, and else a union of triangles that share only edges.
   *
   * @throws IllegalArgumentException if the outline crosses or touches itself, has no area, or has
   *     too many vertices
   */
  public static Region region(List<SkyPoint> outline) {
    List<S2Point> ring = ring(outline);
    if (isConvex(ring)) {
      return polygon(ring);
    }
    if (ring.size() > MAX_CONCAVE_VERTICES) {
      throw new IllegalArgumentException(
          "a concave polygon has at most "
              + MAX_CONCAVE_VERTICES
              + " vertices, not "
              + ring.size());
    }
    checkSimple(ring);
    return Region.union(triangles(turning(ring) > 0 ? ring : Lists.reverse(ring)));
  }

  /** Returns whether some points, which have a convex hull, go once round it and nowhere else. */
  public static boolean isOwnHull(List<SkyPoint> outline) {
    List<S2Point> ring = distinct(outline);
    return ring.size() <= 3 || isConvex(ring);
  }

  /**
   * Returns the right ascension and declination of each vertex in turn, as DALI winds them:
   * counter-clockwise as seen from inside the sphere, where a region's are as seen from outside.
   */
  public static double[] outline(Region.Polygon polygon) {
    List<SkyPoint> vertices = Lists.reverse(polygon.vertices());
    double[] degrees = new double[2 * vertices.size()];
    Arrays.setAll(degrees, i -> i % 2 == 0 ? vertices.get(i / 2).ra() : vertices.get(i / 2).dec());
    return degrees;
  }

  private static List<S2Point> distinct(List<SkyPoint> outline) {
    List<S2Point> ring = new ArrayList<>();
    for (SkyPoint vertex : outline) {
      if (ring.isEmpty() || ring.get(ring.size() - 1).getDistance(Vectors.of(vertex)) > TOLERANCE) {
        ring.add(Vectors.of(vertex));
      }
    }
    while (ring.size() > 1 && ring.get(0).getDistance(ring.get(ring.size() - 1)) <= TOLERANCE) {
      ring.remove(ring.size() - 1);
    }
    return ring;
  }

  private static List<S2Point> ring(List<SkyPoint> outline) {
    List<S2Point> ring = distinct(outline);
    if (ring.size() < 3 || ring.size() > Region.MAX_VERTICES) {
      throw new IllegalArgumentException(
          "a polygon has from 3 to "
              + Region.MAX_VERTICES
              + " different vertices, not "
              + ring.size());
    }
    for (int i = 0; i < ring.size(); i++) {
      if (ring.get(i).getDistance(at(ring, i + 1).neg()) <= TOLERANCE) {
        throw new IllegalArgumentException(
            "the polygon's vertex at "
                + show(ring.get(i))
                + " is opposite the next, so no one edge joins them");
      }
    }
    if (IntStream.range(0, ring.size()).allMatch(i -> turn(ring, i) == 0)) {
      throw new IllegalArgumentException("the polygon's vertices are all on one great circle");
    }
    return ring;
  }

  /**
   * Turns to one side alone would let a star through, so the ring must also go just once round its
   * middle.
   */
  private static boolean isConvex(List<S2Point> ring) {
    int way = turning(ring) > 0 ? 1 : -1;
    for (int i = 0; i < ring.size(); i++) {
      if (turn(ring, i) == -way) {
        return false;
      }
    }

    S2Point sum = ring.stream().reduce(new S2Point(0, 0, 0), (a, b) -> a.add(b));
    double swept = 0;
    for (int i = 0; i < ring.size(); i++) {
      double step =
          Math.IEEEremainder(
              bearing(sum, at(ring, i + 1)) - bearing(sum, ring.get(i)), 2 * Math.PI);
      swept += Math.abs(step);
    }
    return swept < 2 * Math.PI + 1e-6;
  }

  /** Returns the direction in which a point lies, as seen from a centre. */
  private static double bearing(S2Point center, S2Point point) {
    S2Point up = center.normalize();
    S2Point first = S2.ortho(up);
    S2Point offset = point.sub(up);
    return Math.atan2(offset.dotProd(up.crossProd(first)), offset.dotProd(first));
  }

  /**
   * Returns the sum of the turns to the left, which is positive if the smaller part is on the left.
   */
  private static double turning(List<S2Point> ring) {
    return IntStream.range(0, ring.size())
        .mapToDouble(i -> S2.turnAngle(at(ring, i - 1), ring.get(i), at(ring, i + 1)))
        .sum();
  }

  private static void checkSimple(List<S2Point> ring) {
    for (int i = 0; i < ring.size(); i++) {
      S2Point from = ring.get(i);
      S2Point to = at(ring, i + 1);
      S2Point normal = normal(from, to);
      for (int j = i + 2; j < i + ring.size(); j++) {
        S2Point vertex = at(ring, j);
        boolean touches =
            Math.abs(normal.dotProd(vertex)) <= TOLERANCE
                && S2EdgeUtil.getDistance(vertex, from, to).radians() <= TOLERANCE;
        if (touches || S2EdgeUtil.robustCrossing(from, to, vertex, at(ring, j + 1)) > 0) {
          throw new IllegalArgumentException(
              "the polygon crosses or touches itself on its edge from "
                  + show(from)
                  + " to "
                  + show(to)
                  + "; give its vertices in their order around it");
        }
      }
    }
  }

  /**
   * Cuts ears off a counter-clockwise ring, the shortest cut first so that triangles are compact.
   */
  private static List<Region> triangles(List<S2Point> ring) {
    List<RingVertex> left = new ArrayList<>(ring.stream().map(RingVertex::new).toList());
    for (int i = 0; i < left.size(); i++) {
      left.get(i).previous = at(left, i - 1);
      left.get(i).next = at(left, i + 1);
    }
    left.forEach(SimplePolygon::measure);
    List<Region> triangles = new ArrayList<>();
    while (left.size() > 2) {
      RingVertex ear = Collections.min(left, Comparator.comparingDouble(corner -> corner.cut));
      if (Double.isInfinite(ear.cut)) {
        throw new IllegalArgumentException(
            "the polygon is too thin, or too near to half of the sky, to tell its inside");
      }
      triangles.add(polygon(List.of(ear.previous.point, ear.point, ear.next.point)));
      left.remove(ear);
      ear.previous.next = ear.next;
      ear.next.previous = ear.previous;
      measure(ear.previous);
      measure(ear.next);
    }
    return triangles;
  }

  /** A corner is an ear if it turns left, and no other vertex is in or on its triangle. */
  private static void measure(RingVertex corner) {
    S2Point before = corner.previous.point;
    S2Point after = corner.next.point;
    S2Point first = normal(before, corner.point);
    S2Point second = normal(corner.point, after);
    S2Point third = normal(after, before);
    boolean ear =
        turn(before, corner.point, after) > 0 && before.getDistance(after.neg()) > TOLERANCE;
    for (RingVertex other = corner.next.next;
        ear && !other.equals(corner.previous);
        other = other.next) {
      ear =
          Math.min(
                  first.dotProd(other.point),
                  Math.min(second.dotProd(other.point), third.dotProd(other.point)))
              < -TOLERANCE;
    }
    corner.cut = ear ? before.getDistance2(after) : Double.POSITIVE_INFINITY;
  }

  private static int turn(List<S2Point> ring, int index) {
    return turn(at(ring, index - 1), ring.get(index), at(ring, index + 1));
  }

  /** Returns 1 for a turn to the left, -1 for one to the right, and 0 if the three are in line. */
  private static int turn(S2Point a, S2Point b, S2Point c) {
    S2Point in = b.sub(a);
    S2Point out = c.sub(b);
    double height = b.dotProd(in.crossProd(out)) / Math.max(in.norm(), out.norm());
    return height > TOLERANCE ? 1 : height < -TOLERANCE ? -1 : 0;
  }

  private static S2Point normal(S2Point from, S2Point to) {
    return S2.robustCrossProd(from, to).normalize();
  }

  private static Region polygon(List<S2Point> points) {
    return Region.polygon(points.stream().map(SimplePolygon::skyPoint).toList());
  }

  private static SkyPoint skyPoint(S2Point point) {
    return new SkyPoint(point.getX(), point.getY(), point.getZ());
  }

  private static String show(S2Point point) {
    return "(" + (float) skyPoint(point).ra() + ", " + (float) skyPoint(point).dec() + ")";
  }

  private static <T> T at(List<T> ring, int index) {
    return ring.get(Math.floorMod(index, ring.size()));
  }
}

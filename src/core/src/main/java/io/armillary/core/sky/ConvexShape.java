package io.armillary.core.sky;

import com.google.common.geometry.S2;
import com.google.common.geometry.S2Point;
import com.google.common.geometry.S2Predicates;
import io.armillary.api.value.SkyPoint;
import java.util.Arrays;
import java.util.List;

/** A convex polygon. */
final class ConvexShape extends Shape {
  /** Bounds the rounding error of a point's product with an edge's normal. */
  private static final double ROUNDING = 2e-15;

  /** The vertices, with the first again at the end. */
  private final S2Point[] ring;

  private final S2Point[] normals;
  private final Cap cap;

  ConvexShape(List<SkyPoint> vertices) {
    S2Point[] points = new S2Point[vertices.size()];
    Arrays.setAll(points, i -> Vectors.of(vertices.get(i)));
    cap = Cap.enclosing(points);
    ring = Arrays.copyOf(points, points.length + 1);
    ring[points.length] = points[0];
    normals = new S2Point[points.length];
    for (int i = 0; i < normals.length; i++) {
      normals[i] = S2Point.crossProd(ring[i], ring[i + 1]);
    }
  }

  @Override
  public Cap cap() {
    return cap;
  }

  @Override
  public boolean isNear(Cap other) {
    for (S2Point normal : normals) {
      if (normal.dotProd(other.center()) < -other.chord() * normal.norm() - 2 * ROUNDING) {
        return false;
      }
    }
    return cap.mayOverlap(other);
  }

  List<S2Point> vertices() {
    return Arrays.asList(ring).subList(0, normals.length);
  }

  /** Returns the x, y and z of each vertex in turn. */
  double[] flatVertices() {
    double[] flat = new double[3 * normals.length];
    for (int i = 0; i < normals.length; i++) {
      flat[3 * i] = ring[i].getX();
      flat[3 * i + 1] = ring[i].getY();
      flat[3 * i + 2] = ring[i].getZ();
    }
    return flat;
  }

  /**
   * Returns the x, y and z of each edge's unit normal, which points inwards and is right to 1e-9.
   * It returns none if an edge is too short for that.
   */
  double[] unitNormals() {
    double[] flat = new double[3 * normals.length];
    for (int i = 0; i < normals.length; i++) {
      double norm = normals[i].norm();
      if (norm < ROUNDING / 1e-9) {
        return new double[0];
      }
      flat[3 * i] = normals[i].getX() / norm;
      flat[3 * i + 1] = normals[i].getY() / norm;
      flat[3 * i + 2] = normals[i].getZ() / norm;
    }
    return flat;
  }

  boolean contains(S2Point point) {
    for (int edge = 0; edge < normals.length; edge++) {
      if (side(edge, point) < 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  boolean meets(ConvexShape other) {
    if (excludes(other) || other.excludes(this)) {
      return false;
    }
    // Unlike in the plane, no edge need separate two large polygons that are apart.
    return holdsVertexOf(other) || other.holdsVertexOf(this) || crosses(other);
  }

  @Override
  boolean meets(DiscShape disc) {
    if (contains(disc.center())) {
      return true;
    }
    if (disc.squaredChord() > 0) {
      for (int edge = 0; edge < normals.length; edge++) {
        if (S2Predicates.compareEdgeDistance(
                disc.center(), ring[edge], ring[edge + 1], disc.squaredChord())
            <= 0) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  boolean meets(BoxShape box) {
    return box.meets(this);
  }

  @Override
  double area() {
    double area = 0;
    for (int i = 2; i < normals.length; i++) {
      area += S2.area(ring[0], ring[i - 1], ring[i]);
    }
    return area;
  }

  private int side(int edge, S2Point point) {
    double product = normals[edge].dotProd(point);
    return product > ROUNDING
        ? 1
        : product < -ROUNDING ? -1 : Vectors.turn(ring[edge], ring[edge + 1], point);
  }

  /** Returns whether one of these edges has all of the other polygon outside it. */
  private boolean excludes(ConvexShape other) {
    for (int edge = 0; edge < normals.length; edge++) {
      int outside = 0;
      while (outside < other.normals.length && side(edge, other.ring[outside]) < 0) {
        outside++;
      }
      if (outside == other.normals.length) {
        return true;
      }
    }
    return false;
  }

  private boolean holdsVertexOf(ConvexShape other) {
    for (int i = 0; i < other.normals.length; i++) {
      if (contains(other.ring[i])) {
        return true;
      }
    }
    return false;
  }

  private boolean crosses(ConvexShape other) {
    for (int i = 0; i < normals.length; i++) {
      for (int j = 0; j < other.normals.length; j++) {
        int sign = side(i, other.ring[j + 1]);
        if (sign != 0
            && side(i, other.ring[j]) == -sign
            && other.side(j, ring[i]) == sign
            && other.side(j, ring[i + 1]) == -sign) {
          return true;
        }
      }
    }
    return false;
  }
}

package io.armillary.core.sky;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The convex hull of some corners on a {@link TangentPlane}, in degrees. */
public record Outline(List<Corner> corners) {
  /** A point of the plane. */
  public record Corner(double x, double y) {}

  /** A corner within this many degrees of an edge is on it. */
  private static final double ROUNDING = 1e-9;

  public Outline {
    corners = List.copyOf(corners);
  }

  public static Outline rectangle(double xFrom, double yFrom, double xTo, double yTo) {
    return new Outline(
        List.of(
            new Corner(xFrom, yFrom),
            new Corner(xTo, yFrom),
            new Corner(xTo, yTo),
            new Corner(xFrom, yTo)));
  }

  /** Returns the square about a centre. */
  public static Outline square(double x, double y, double side) {
    double half = side / 2;
    return rectangle(x - half, y - half, x + half, y + half);
  }

  /**
   * Returns the same shape with only the corners at which it turns, counter-clockwise.
   *
   * @throws IllegalArgumentException if the corners are all on one line
   */
  public Outline simplified() {
    List<Corner> sorted =
        corners.stream()
            // Adding zero turns -0.0, which sorts before 0.0, into it.
            .map(corner -> new Corner(corner.x() + 0.0, corner.y() + 0.0))
            .distinct()
            .sorted(Comparator.comparingDouble(Corner::x).thenComparingDouble(Corner::y))
            .toList();
    List<Corner> hull = halfOfHull(sorted);
    hull.addAll(halfOfHull(Lists.reverse(sorted)));
    for (int i = hull.size() - 1; i >= 0 && hull.size() >= 3; i--) {
      int size = hull.size();
      if (leftOf(hull.get((i + size - 1) % size), hull.get((i + 1) % size), hull.get(i))
          > -ROUNDING) {
        hull.remove(i);
      }
    }
    if (hull.size() < 3) {
      throw new IllegalArgumentException("its corners enclose no area");
    }
    return new Outline(hull);
  }

  /** Returns the degrees by which each point is inside the nearest edge, or negative if outside. */
  public List<Double> depths(List<Corner> points) {
    List<Corner> hull = simplified().corners();
    return points.stream().map(point -> depth(hull, point)).toList();
  }

  private static double depth(List<Corner> hull, Corner point) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < hull.size(); i++) {
      least = Math.min(least, leftOf(hull.get(i), hull.get((i + 1) % hull.size()), point));
    }
    return least;
  }

  /** Andrew's monotone chain. It leaves out the last corner, with which the other half starts. */
  private static List<Corner> halfOfHull(List<Corner> sorted) {
    List<Corner> chain = new ArrayList<>();
    for (Corner next : sorted) {
      while (chain.size() >= 2
          && leftOf(chain.get(chain.size() - 2), chain.get(chain.size() - 1), next) <= 0) {
        chain.remove(chain.size() - 1);
      }
      chain.add(next);
    }
    return new ArrayList<>(chain.subList(0, Math.max(0, chain.size() - 1)));
  }

  /** Returns how far a point is to the left of a line. */
  private static double leftOf(Corner from, Corner to, Corner point) {
    double dx = to.x() - from.x();
    double dy = to.y() - from.y();
    return (dx * (point.y() - from.y()) - dy * (point.x() - from.x())) / StrictMath.hypot(dx, dy);
  }
}

package io.armillary.core.sky;

import com.google.common.geometry.S2Point;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A piece of a conic: the directions of {@code constant + linear s + square s²}, for s from -1 to
 * 1.
 */
record Arc(S2Point constant, S2Point linear, S2Point square) {
  /** More than a double needs, since a root near 0 may need to be found to far below 1e-16. */
  private static final int MAX_HALVINGS = 110;

  /** Returns the short arc of a great circle between two points. */
  static Arc between(S2Point from, S2Point to) {
    return new Arc(from.add(to).mul(0.5), to.sub(from).mul(0.5), new S2Point(0, 0, 0));
  }

  S2Point at(double s) {
    return constant.add(linear.add(square.mul(s)).mul(s)).normalize();
  }

  /**
   * Returns every point at which this crosses or touches a conic, and a few others.
   *
   * <p>Along the arc, the equation of the conic's cone is a quartic in s. It is zero at a crossing,
   * and its derivative is at a touch. Each root lies between two of the next derivative's.
   */
  List<S2Point> contacts(Conic conic) {
    Arc framed = new Arc(conic.inFrame(constant), conic.inFrame(linear), conic.inFrame(square));
    List<Double> turns = framed.roots(1, framed.roots(2, framed.roots(3, List.of())));
    return Stream.concat(turns.stream(), framed.roots(0, turns).stream()).map(this::at).toList();
  }

  /** Returns the roots of a derivative of the quartic, given those of the next. */
  private List<Double> roots(int order, List<Double> turns) {
    List<Double> roots = new ArrayList<>();
    for (int i = 0; i <= turns.size(); i++) {
      double low = i == 0 ? -1 : turns.get(i - 1);
      double high = i == turns.size() ? 1 : turns.get(i);
      if (isNegative(order, low) != isNegative(order, high)) {
        roots.add(bisect(order, low, high));
      }
    }
    return roots;
  }

  private double bisect(int order, double low, double high) {
    boolean rising = isNegative(order, low);
    double middle = (low + high) / 2;
    for (int i = 0; i < MAX_HALVINGS && low < middle && middle < high; i++) {
      if (isNegative(order, middle) == rising) {
        low = middle;
      } else {
        high = middle;
      }
      middle = (low + high) / 2;
    }
    return middle;
  }

  private boolean isNegative(int order, double s) {
    return derivative(order, s, constant.getX(), linear.getX(), square.getX())
            + derivative(order, s, constant.getY(), linear.getY(), square.getY())
        < derivative(order, s, constant.getZ(), linear.getZ(), square.getZ());
  }

  /**
   * Returns a derivative of (a + bs + cs²)², but for a constant factor. Multiplied out, it would
   * lose all its digits beside a tiny or thin conic.
   */
  private static double derivative(int order, double s, double a, double b, double c) {
    double value = a + (b + c * s) * s;
    double slope = b + 2 * c * s;
    return switch (order) {
      case 0 -> value * value;
      case 1 -> value * slope;
      case 2 -> slope * slope + 2 * c * value;
      default -> slope * c;
    };
  }
}

package io.armillary.core.sky;

import com.google.common.geometry.S2;
import com.google.common.geometry.S2Point;
import com.google.common.primitives.Doubles;
import java.util.List;

/**
 * A closed curve of the sphere that fits in a hemisphere: an ellipse, a small circle or a great
 * one. It is where the sphere meets the cone x² + y² = z² of a stretched frame.
 */
final class Conic {
  /** Gives a curve with no width an inside. It is far below {@link Contour#TOLERANCE}. */
  private static final double THINNEST = 1e-17;

  private final S2Point center;
  private final S2Point xAxis;
  private final S2Point yAxis;
  private final double along;
  private final double across;
  private final double xScale;
  private final double yScale;

  /** Makes the curve with two semi-axes, in radians, of which the first is towards {@code axis}. */
  Conic(S2Point center, S2Point axis, double along, double across) {
    this.center = center.normalize();
    this.yAxis = this.center.crossProd(axis).normalize();
    this.xAxis = yAxis.crossProd(this.center);
    this.along = Doubles.constrainToRange(along, THINNEST, Math.PI / 2);
    this.across = Doubles.constrainToRange(across, THINNEST, Math.PI / 2);
    this.xScale = 1 / Math.tan(this.along);
    this.yScale = 1 / Math.tan(this.across);
  }

  static Conic greatCircle(S2Point pole) {
    return new Conic(pole, S2.ortho(pole), Math.PI / 2, Math.PI / 2);
  }

  /** Returns the curve with both semi-axes longer by some radians. */
  Conic widenedBy(double more) {
    return new Conic(center, xAxis, along + more, across + more);
  }

  /** Returns a vector in the stretched frame. */
  S2Point inFrame(S2Point vector) {
    return new S2Point(
        vector.dotProd(xAxis) * xScale, vector.dotProd(yAxis) * yScale, vector.dotProd(center));
  }

  /** Returns a number that is negative inside the curve, and positive outside it. */
  double level(S2Point point) {
    S2Point p = inFrame(point);
    return Math.sqrt(p.getX() * p.getX() + p.getY() * p.getY()) - p.getZ();
  }

  /** Returns the two halves of the curve, which meet at the ends of its first axis. */
  List<Arc> halves() {
    S2Point middle = center.mul(Math.cos(along));
    S2Point forward = xAxis.mul(2 * Math.sin(along));
    S2Point side = yAxis.mul(Math.cos(along) * Math.tan(across));
    return List.of(
        new Arc(middle.add(side), forward, middle.sub(side)),
        new Arc(middle.sub(side), forward, middle.add(side)));
  }
}

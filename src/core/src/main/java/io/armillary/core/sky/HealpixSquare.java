package io.armillary.core.sky;

import com.google.common.geometry.S2Point;

/**
 * A true HEALPix cell: a square of a face, by its middle and its side. A whole face has a side of
 * 1.
 */
record HealpixSquare(int face, double x, double y, double side, S2Point middle) {
  /**
   * No point of a cell is farther from its middle than this many radians, for each unit of its side
   * on its face. The projection stretches most, by 1.069, where three faces meet.
   */
  private static final double MAX_RADIUS = 1.07;

  /** Radians that cover the rounding of a cell's middle, and of a point's coordinates. */
  private static final double ROUNDING = 5e-14;

  static HealpixSquare ofFace(int face) {
    return at(face, 0.5, 0.5, 1);
  }

  /** Returns a distance from the middle, in radians, that no point of the cell passes. */
  double radius() {
    return MAX_RADIUS * side + ROUNDING;
  }

  /** Returns the cell whose nested number is four times this one's, plus an index. */
  HealpixSquare quarter(int index) {
    double step = side / 4;
    return at(
        face,
        (index & 1) == 0 ? x - step : x + step,
        (index & 2) == 0 ? y - step : y + step,
        side / 2);
  }

  /** Returns false only if the cell has no point in a cap. */
  boolean isNear(Cap cap) {
    double reach = cap.chord() + radius();
    return cap.center().getDistance2(middle) <= reach * reach;
  }

  /** Returns whether a shape overlaps the circle around the cell. */
  boolean isReachedBy(Shape shape) {
    return shape.overlaps(new DiscShape(middle, radius() * radius()));
  }

  boolean hasMiddleIn(Shape shape) {
    return shape.overlaps(new DiscShape(middle, 0));
  }

  private static HealpixSquare at(int face, double x, double y, double side) {
    return new HealpixSquare(face, x, y, side, Vectors.of(Healpix.point(face, x, y)));
  }
}

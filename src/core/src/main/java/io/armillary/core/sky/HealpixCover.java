package io.armillary.core.sky;

import java.util.stream.LongStream;

/**
 * Finds the true HEALPix cells, with their curved edges, that a shape touches. A cell is split into
 * quarters until the middle of one lies in the shape, or the circle around each misses it.
 */
public final class HealpixCover {
  /**
   * No point of a cell is farther from its middle than this many radians, for each unit of its side
   * on its face. The projection stretches most, by 1.069, where three faces meet.
   */
  private static final double MAX_RADIUS = 1.07;

  /** Radians that cover the rounding of a cell's middle, and of a point's coordinates. */
  private static final double ROUNDING = 5e-14;

  /** How many times a cell is split before a shape that is still near counts as touching. */
  private static final int MAX_SPLITS = 12;

  /** A square of a face, by its middle and its side. A whole face has a side of 1. */
  private record Square(int face, double x, double y, double side) {
    Square quarter(int index) {
      double step = side / 4;
      return new Square(
          face,
          (index & 1) == 0 ? x - step : x + step,
          (index & 2) == 0 ? y - step : y + step,
          side / 2);
    }

    DiscShape bound() {
      double radius = MAX_RADIUS * side + ROUNDING;
      return new DiscShape(Vectors.of(Healpix.point(face, x, y)), radius * radius);
    }
  }

  private final Shape shape;
  private final LongStream.Builder cells = LongStream.builder();

  private HealpixCover(Shape shape) {
    this.shape = shape;
  }

  /**
   * Returns the nested numbers, ascending, of every cell of an order that a shape touches. It may
   * add a cell that the shape misses by less than a thousandth of the cell's width.
   */
  public static long[] cells(Shape shape, int order) {
    HealpixCover cover = new HealpixCover(shape);
    for (int face = 0; face < Healpix.FACES; face++) {
      cover.collect(new Square(face, 0.5, 0.5, 1), face, order);
    }
    return cover.cells.build().toArray();
  }

  private void collect(Square square, long id, int ordersBelow) {
    if (ordersBelow == 0) {
      if (mayTouch(square, MAX_SPLITS)) {
        cells.add(id);
      }
    } else if (shape.overlaps(square.bound())) {
      for (int index = 0; index < 4; index++) {
        collect(square.quarter(index), 4 * id + index, ordersBelow - 1);
      }
    }
  }

  private boolean mayTouch(Square square, int splitsLeft) {
    DiscShape bound = square.bound();
    if (!shape.overlaps(bound)) {
      return false;
    }
    if (splitsLeft == 0 || shape.overlaps(new DiscShape(bound.center(), 0))) {
      return true;
    }
    for (int index = 0; index < 4; index++) {
      if (mayTouch(square.quarter(index), splitsLeft - 1)) {
        return true;
      }
    }
    return false;
  }
}

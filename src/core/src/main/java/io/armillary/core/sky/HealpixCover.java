package io.armillary.core.sky;

import com.google.common.geometry.S2Point;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the true HEALPix cells, with their curved edges, that shapes touch. A cell is split into
 * quarters until the middle of one lies in the shape, or the circle around each misses it. It keeps
 * the middles that it has computed for the next shape, and is for one thread.
 */
public final class HealpixCover {
  /**
   * No point of a cell is farther from its middle than this many radians, for each unit of its side
   * on its face. The projection stretches most, by 1.069, where three faces meet.
   */
  private static final double MAX_RADIUS = 1.07;

  /** Radians that cover the rounding of a cell's middle, and of a point's coordinates. */
  private static final double ROUNDING = 5e-14;

  /** Covers the error of a polygon's unit normals. */
  private static final double SLACK = 4e-9;

  /** How many times a cell is split before a shape that is still near counts as touching. */
  private static final int MAX_SPLITS = 12;

  private static final int MOST_KEPT = 100_000;

  /** Takes runs of cells, each from its first nested number up to, but not including, its end. */
  public interface CellRuns {
    void add(long first, long end);

    /** Returns whether a run is known already, so that it need not be searched. */
    default boolean has(long first, long end) {
      return false;
    }
  }

  /** A square of a face, by its middle and its side. A whole face has a side of 1. */
  private static final class Square {
    final int face;
    final double x;
    final double y;
    final double side;
    final S2Point middle;
    Square @Nullable [] quarters;

    Square(int face, double x, double y, double side) {
      this.face = face;
      this.x = x;
      this.y = y;
      this.side = side;
      this.middle = Vectors.of(Healpix.point(face, x, y));
    }

    double radius() {
      return MAX_RADIUS * side + ROUNDING;
    }

    Square quarter(int index) {
      double step = side / 4;
      return new Square(
          face,
          (index & 1) == 0 ? x - step : x + step,
          (index & 2) == 0 ? y - step : y + step,
          side / 2);
    }
  }

  private final Square[] faces = new Square[Healpix.FACES];
  private int kept;

  public HealpixCover() {
    Arrays.setAll(faces, face -> new Square(face, 0.5, 0.5, 1));
  }

  /** Returns the nested numbers of the cells that {@link #cover} finds. */
  public long[] cells(Shape shape, int order) {
    LongStream.Builder cells = LongStream.builder();
    cover(
        shape,
        order,
        (first, end) -> {
          for (long cell = first; cell < end; cell++) {
            cells.add(cell);
          }
        });
    return cells.build().toArray();
  }

  /**
   * Passes on, in ascending order, every cell of an order that a shape touches. It may add a cell
   * that the shape misses by less than a thousandth of the cell's width.
   */
  public void cover(Shape shape, int order, CellRuns runs) {
    Descent descent = new Descent(shape, runs);
    for (Square face : faces) {
      descent.collect(face, face.face, order);
    }
  }

  private Square[] quarters(Square square, boolean keep) {
    Square[] quarters = square.quarters;
    if (quarters == null) {
      quarters =
          new Square[] {square.quarter(0), square.quarter(1), square.quarter(2), square.quarter(3)};
      if (keep && kept < MOST_KEPT) {
        square.quarters = quarters;
        kept += quarters.length;
      }
    }
    return quarters;
  }

  /** The search for one shape. */
  private final class Descent {
    private final Shape shape;
    private final CellRuns runs;
    private final double[] normals;

    Descent(Shape shape, CellRuns runs) {
      this.shape = shape;
      this.runs = runs;
      this.normals = shape instanceof ConvexShape polygon ? polygon.unitNormals() : new double[0];
    }

    void collect(Square square, long id, int ordersBelow) {
      long first = id << (2 * ordersBelow);
      long end = (id + 1) << (2 * ordersBelow);
      if (!isNear(square) || runs.has(first, end)) {
        return;
      }
      double depth = depth(square);
      if (depth > square.radius() + SLACK || (ordersBelow == 0 && mayTouch(square, MAX_SPLITS))) {
        runs.add(first, end);
      } else if (ordersBelow > 0 && mayReach(square, depth)) {
        Square[] quarters = quarters(square, true);
        for (int index = 0; index < 4; index++) {
          collect(quarters[index], 4 * id + index, ordersBelow - 1);
        }
      }
    }

    private boolean mayTouch(Square square, int splitsLeft) {
      double depth = depth(square);
      if (depth > SLACK) {
        return true;
      }
      if (!isNear(square) || !mayReach(square, depth)) {
        return false;
      }
      if (splitsLeft == 0) {
        return reaches(square);
      }
      if (!(depth < -SLACK) && shape.overlaps(new DiscShape(square.middle, 0))) {
        return true;
      }
      for (Square quarter : quarters(square, splitsLeft == MAX_SPLITS)) {
        if (mayTouch(quarter, splitsLeft - 1)) {
          return true;
        }
      }
      return false;
    }

    private boolean isNear(Square square) {
      double reach = shape.cap().chord() + square.radius();
      return shape.cap().center().getDistance2(square.middle) <= reach * reach;
    }

    /** The edges' planes decide for a polygon, unless the square is finer than their error. */
    private boolean mayReach(Square square, double depth) {
      return (Double.isNaN(depth) || square.radius() < 10 * SLACK)
          ? reaches(square)
          : depth >= -square.radius() - SLACK;
    }

    private boolean reaches(Square square) {
      return shape.overlaps(new DiscShape(square.middle, square.radius() * square.radius()));
    }

    /**
     * Returns how far a middle is inside the nearest plane of an edge, or NaN if there are none.
     */
    private double depth(Square square) {
      S2Point p = square.middle;
      double least = normals.length == 0 ? Double.NaN : 1;
      for (int i = 0; i < normals.length; i += 3) {
        double depth =
            normals[i] * p.getX() + normals[i + 1] * p.getY() + normals[i + 2] * p.getZ();
        least = depth < least ? depth : least;
      }
      return least;
    }
  }
}

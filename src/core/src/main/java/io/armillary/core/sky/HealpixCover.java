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

  /** A cell, with its quarters if they are kept. */
  private static final class Square {
    final HealpixSquare cell;
    Square @Nullable [] quarters;

    Square(HealpixSquare cell) {
      this.cell = cell;
    }

    double radius() {
      return cell.radius();
    }

    Square quarter(int index) {
      return new Square(cell.quarter(index));
    }
  }

  private final Square[] faces = new Square[Healpix.FACES];
  private int kept;

  public HealpixCover() {
    Arrays.setAll(faces, face -> new Square(HealpixSquare.ofFace(face)));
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
      descent.collect(face, face.cell.face(), order);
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
      if (!(depth < -SLACK) && square.cell.hasMiddleIn(shape)) {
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
      return square.cell.isNear(shape.cap());
    }

    /** The edges' planes decide for a polygon, unless the square is finer than their error. */
    private boolean mayReach(Square square, double depth) {
      return (Double.isNaN(depth) || square.radius() < 10 * SLACK)
          ? reaches(square)
          : depth >= -square.radius() - SLACK;
    }

    private boolean reaches(Square square) {
      return square.cell.isReachedBy(shape);
    }

    /**
     * Returns how far a middle is inside the nearest plane of an edge, or NaN if there are none.
     */
    private double depth(Square square) {
      S2Point p = square.cell.middle();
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

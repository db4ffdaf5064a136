package io.armillary.core.sky;

import com.google.common.geometry.S2Point;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A Multi-Order Coverage map: true HEALPix cells of any orders, with their curved edges. A shape
 * that misses it by under two milliarcseconds may count as touching.
 */
public final class MocShape extends Shape {
  /**
   * Radians around a cell at which the search for a common point gives up, and takes the near miss
   * for a touch.
   */
  private static final double LEAST_RADIUS = 4e-9;

  private static final int MOST_CAPS = 96;

  /** Radians around a cell that is not worth splitting for the sake of an index. */
  private static final double LEAST_CAP = 1e-3;

  /** Bounds the memory of the cells that are kept from one test to the next. */
  private static final int MOST_KEPT = 50_000;

  private static final Pixelization FINEST = Pixelization.healpix(CellRanges.ORDER);

  /** A cell that has some of the map. */
  private final class Node {
    final HealpixSquare cell;

    /** The first of the cell's finest numbers, and how many it has. */
    final long first;

    final long size;
    final boolean full;
    private volatile @Nullable List<Node> kept;

    Node(HealpixSquare cell, long first, long size, boolean full) {
      this.cell = cell;
      this.first = first;
      this.size = size;
      this.full = full;
    }

    /** Returns those quarters that have some of the map. */
    List<Node> quarters() {
      List<Node> quarters = kept;
      if (quarters == null) {
        quarters = new ArrayList<>(4);
        for (int index = 0; index < 4; index++) {
          long start = first + index * (size / 4);
          if (full || ranges.meets(start, start + size / 4)) {
            quarters.add(
                new Node(
                    cell.quarter(index),
                    start,
                    size / 4,
                    full || ranges.holds(start, start + size / 4)));
          }
        }
        if (!full && keptCount.get() < MOST_KEPT) {
          keptCount.addAndGet(quarters.size());
          kept = quarters;
        }
      }
      return quarters;
    }
  }

  private final CellRanges ranges;
  private final AtomicInteger keptCount = new AtomicInteger();
  private final List<Node> faces = new ArrayList<>();
  private final List<Cap> caps;
  private final Cap cap;

  public MocShape(CellRanges ranges) {
    this.ranges = ranges;
    long size = 1L << (2 * CellRanges.ORDER);
    for (int face = 0; face < Healpix.FACES; face++) {
      long first = face * size;
      if (ranges.meets(first, first + size)) {
        faces.add(
            new Node(HealpixSquare.ofFace(face), first, size, ranges.holds(first, first + size)));
      }
    }
    caps = faces.isEmpty() ? List.of(Cap.around(S2Point.Z_POS, 0)) : covering();
    cap = Cap.enclosing(caps);
  }

  @Override
  public Cap cap() {
    return cap;
  }

  @Override
  public List<Cap> caps() {
    return caps;
  }

  @Override
  public boolean isNear(Cap other) {
    return isNear(faces, other);
  }

  /** Returns whether the map shares a point with a shape that is no map. */
  boolean meetsAny(Shape other) {
    S2Point inside =
        other instanceof ConvexShape polygon
            ? polygon.vertices().get(0)
            : other instanceof DiscShape disc ? disc.center() : null;
    if (inside != null) {
      long pixel = FINEST.pixel(SkyPoint.along(inside.getX(), inside.getY(), inside.getZ()));
      if (ranges.holds(pixel, pixel + 1)) {
        return true;
      }
    }
    return touches(faces, other);
  }

  @Override
  boolean meets(ConvexShape polygon) {
    return meetsAny(polygon);
  }

  @Override
  boolean meets(DiscShape disc) {
    return meetsAny(disc);
  }

  @Override
  boolean meets(BoxShape box) {
    return meetsAny(box);
  }

  @Override
  double area() {
    return 4 * Math.PI * ranges.skyFraction();
  }

  @Override
  public String toString() {
    return "a MOC of " + (float) Math.toDegrees(Math.toDegrees(area())) + " square degrees";
  }

  /**
   * Splits cells until the middle of a full one lies in the shape, or the circle around each misses
   * it.
   */
  private static boolean touches(List<Node> nodes, Shape shape) {
    for (Node node : nodes) {
      HealpixSquare cell = node.cell;
      // Around a cell that is far larger than the shape, the caps tell as much as the exact test.
      if (!cell.isNear(shape.cap())
          || (cell.radius() < 4 * shape.cap().chord() && !cell.isReachedBy(shape))) {
        continue;
      }
      if (cell.radius() < LEAST_RADIUS
          || (node.full && cell.hasMiddleIn(shape))
          || touches(node.quarters(), shape)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNear(List<Node> nodes, Cap other) {
    for (Node node : nodes) {
      if (node.cell.isNear(other)
          && (node.full
              || node.cell.radius() < other.chord() / 2
              || isNear(node.quarters(), other))) {
        return true;
      }
    }
    return false;
  }

  /** Splits the largest cells first, while there is room for their quarters. */
  private List<Cap> covering() {
    Deque<Node> open = new ArrayDeque<>(faces);
    while (open.size() + 3 <= MOST_CAPS && open.element().cell.radius() > LEAST_CAP) {
      open.addAll(open.remove().quarters());
    }
    return open.stream().map(node -> Cap.around(node.cell.middle(), node.cell.radius())).toList();
  }
}

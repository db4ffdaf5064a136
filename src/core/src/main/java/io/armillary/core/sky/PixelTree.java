package io.armillary.core.sky;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pixel and its descendants, whose shapes are made as a search reaches them. */
final class PixelTree {
  /** How far the descendants of a pixel may reach beyond the cap of its corners. */
  private static final double BULGE = 1.25;

  /** Every search passes through the top levels, so they are kept: at most some 10 MB a scheme. */
  private static final int DEEPEST_CACHED = 5;

  private final Pixelization.Pixel cell;
  private final ConvexShape outline;
  private final DiscShape descendantBound;
  private volatile @Nullable List<PixelTree> cachedChildren;

  PixelTree(Pixelization.Pixel cell) {
    this.cell = cell;
    this.outline = new ConvexShape(cell.corners());
    this.descendantBound =
        new DiscShape(outline.cap().center(), Math.pow(outline.cap().chord() * BULGE, 2));
  }

  /** Calls {@code action}, in order, for each descendant at a level that overlaps a shape. */
  void cover(Pixelization pixels, Shape shape, LongConsumer action) {
    if (cell.level() == pixels.level()) {
      if (shape.overlaps(outline)) {
        action.accept(cell.id());
      }
    } else if (shape.overlaps(descendantBound)) {
      for (PixelTree child : children(pixels)) {
        child.cover(pixels, shape, action);
      }
    }
  }

  private List<PixelTree> children(Pixelization pixels) {
    List<PixelTree> children = cachedChildren;
    if (children == null) {
      children =
          IntStream.range(0, 4)
              .mapToObj(index -> new PixelTree(pixels.child(cell, index)))
              .toList();
      if (cell.level() < DEEPEST_CACHED) {
        cachedChildren = children;
      }
    }
    return children;
  }
}

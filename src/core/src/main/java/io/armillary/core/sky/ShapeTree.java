package io.armillary.core.sky;

import com.google.common.collect.Lists;
import com.google.common.geometry.S2CellId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Shapes in a tree of nested caps, for pairing them with many others in memory. */
public final class ShapeTree<T> {
  /** The cost of one more search of a sky index, as a multiple of a typical region's area. */
  private static final double PROBE_COST = 3;

  /** A shape, and what it stands for. */
  public record Item<T>(Shape shape, T value) {}

  private record Placed<T>(long position, Item<T> item) {}

  private final Cap cap;
  private final @Nullable Item<T> item;
  private final List<ShapeTree<T>> halves;

  private ShapeTree(List<Placed<T>> sorted) {
    if (sorted.size() == 1) {
      item = sorted.get(0).item();
      cap = item.shape().cap();
      halves = List.of();
    } else {
      int middle = split(sorted);
      item = null;
      cap = Cap.enclosing(Lists.transform(sorted, placed -> placed.item().shape().cap()));
      halves =
          List.of(
              new ShapeTree<>(sorted.subList(0, middle)),
              new ShapeTree<>(sorted.subList(middle, sorted.size())));
    }
  }

  /** Builds the tree of one or more items. */
  public static <T> ShapeTree<T> of(List<Item<T>> items) {
    List<Placed<T>> placed = new ArrayList<>(items.size());
    for (Item<T> item : items) {
      placed.add(new Placed<>(S2CellId.fromPoint(item.shape().cap().center()).id() >>> 1, item));
    }
    placed.sort(Comparator.comparingLong(Placed::position));
    return new ShapeTree<>(placed);
  }

  public Cap cap() {
    return cap;
  }

  /**
   * Calls {@code action} for each item that overlaps a shape or, unless {@code exact}, is near it.
   */
  public void search(Shape shape, boolean exact, Consumer<T> action) {
    if (!cap.mayOverlap(shape.cap())) {
      return;
    }
    if (item == null) {
      halves.get(0).search(shape, exact, action);
      halves.get(1).search(shape, exact, action);
    } else if (!exact || item.shape().overlaps(shape)) {
      action.accept(item.value());
    }
  }

  /** Returns whether any shape that may overlap a cap passes a test. */
  boolean anyNear(Cap other, Predicate<Shape> test) {
    return cap.mayOverlap(other)
        && (item != null
            ? test.test(item.shape())
            : halves.get(0).anyNear(other, test) || halves.get(1).anyNear(other, test));
  }

  /**
   * Divides the items into the subtrees whose caps are cheapest to look up in a sky index. Items
   * that are close together share a subtree, and distant ones get their own.
   *
   * @param typicalChord the size of the regions in the index
   */
  public List<ShapeTree<T>> clusters(double typicalChord) {
    List<ShapeTree<T>> clusters = new ArrayList<>();
    collect(typicalChord, clusters);
    return clusters;
  }

  private double collect(double typical, List<ShapeTree<T>> clusters) {
    double whole = Math.pow(cap.chord() + typical, 2) + PROBE_COST * typical * typical;
    int start = clusters.size();
    double apart =
        item != null
            ? whole
            : halves.get(0).collect(typical, clusters) + halves.get(1).collect(typical, clusters);
    if (apart < whole) {
      return apart;
    }
    clusters.subList(start, clusters.size()).clear();
    clusters.add(this);
    return whole;
  }

  /** Splits at the first bit in which positions on the S2 curve differ, for compact halves. */
  private static <T> int split(List<Placed<T>> sorted) {
    long bit =
        Long.highestOneBit(sorted.get(0).position() ^ sorted.get(sorted.size() - 1).position());
    if (bit == 0) {
      return sorted.size() / 2;
    }
    int middle = 1;
    while ((sorted.get(middle).position() & bit) == 0) {
      middle++;
    }
    return middle;
  }
}

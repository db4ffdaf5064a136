package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The points that any of some shapes holds. */
final class UnionShape extends ContouredShape {
  /** Up to this many operands are tested in turn, with no tree. */
  private static final int FEW = 8;

  /** About a degree. Operands that are much nearer than this to each other share a cap. */
  private static final double TYPICAL_CHORD = 0.02;

  private final List<Shape> operands;
  private final Supplier<ShapeTree<Shape>> tree;

  UnionShape(List<Shape> operands) {
    super(
        Cap.enclosing(operands.stream().map(Shape::cap).toList()),
        () -> Contour.union(operands.stream().map(Contour::of).toList()));
    this.operands = operands;
    this.tree =
        Suppliers.memoize(
            () ->
                ShapeTree.of(
                    operands.stream()
                        .map(operand -> new ShapeTree.Item<>(operand, operand))
                        .toList()));
  }

  @Override
  public List<Cap> caps() {
    return operands.isEmpty()
        ? super.caps()
        : tree.get().clusters(TYPICAL_CHORD).stream().map(ShapeTree::cap).toList();
  }

  @Override
  boolean meetsAny(Shape other) {
    return anyNear(other.cap(), other::overlaps);
  }

  @Override
  public boolean isNear(Cap other) {
    return anyNear(other, operand -> operand.isNear(other));
  }

  private boolean anyNear(Cap other, Predicate<Shape> test) {
    return operands.size() <= FEW
        ? operands.stream().anyMatch(test)
        : tree.get().anyNear(other, test);
  }

  @Override
  double area() {
    return Math.min(
        Math.PI * cap().chord() * cap().chord(), operands.stream().mapToDouble(Shape::area).sum());
  }
}

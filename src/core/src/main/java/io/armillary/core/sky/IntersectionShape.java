package io.armillary.core.sky;

import java.util.Comparator;
import java.util.List;

/** The points that all of some shapes hold. */
final class IntersectionShape extends ContouredShape {
  private final List<Shape> operands;

  IntersectionShape(List<Shape> operands) {
    super(
        operands.stream()
            .map(Shape::cap)
            .min(Comparator.comparingDouble(Cap::chord))
            .orElse(Cap.WHOLE_SKY),
        () -> Contour.intersection(operands.stream().map(Contour::of).toList()));
    this.operands = operands;
  }

  /** To meet each operand is needed, and quick to test, but it is not enough. */
  @Override
  boolean meetsAny(Shape other) {
    return operands.stream().allMatch(other::overlaps) && super.meetsAny(other);
  }

  @Override
  double area() {
    return operands.stream().mapToDouble(Shape::area).min().orElse(4 * Math.PI);
  }
}

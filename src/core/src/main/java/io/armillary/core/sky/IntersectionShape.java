package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** The points that all of some shapes hold. */
final class IntersectionShape extends ContouredShape {
  private final List<Shape> operands;
  private final Cap cap;
  private final Supplier<Contour> contour;

  IntersectionShape(List<Shape> operands) {
    this.operands = operands;
    this.cap =
        operands.stream()
            .map(Shape::cap)
            .min(Comparator.comparingDouble(Cap::chord))
            .orElse(Cap.WHOLE_SKY);
    this.contour =
        Suppliers.memoize(() -> Contour.intersection(operands.stream().map(Contour::of).toList()));
  }

  @Override
  public Cap cap() {
    return cap;
  }

  @Override
  Contour contour() {
    return contour.get();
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

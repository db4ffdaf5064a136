package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import com.google.common.geometry.S2Point;
import java.util.List;
import java.util.function.Supplier;

/** The points that any of some shapes holds. */
final class UnionShape extends ContouredShape {
  private final List<Shape> operands;
  private final Cap cap;
  private final Supplier<Contour> contour;

  UnionShape(List<Shape> operands) {
    this.operands = operands;
    S2Point center =
        Cap.enclosing(
                operands.stream().map(operand -> operand.cap().center()).toArray(S2Point[]::new))
            .center();
    this.cap =
        Cap.around(
            center,
            operands.stream()
                .map(Shape::cap)
                .mapToDouble(part -> center.getDistance(part.center()) + part.chord())
                .max()
                .orElse(0));
    this.contour =
        Suppliers.memoize(() -> Contour.union(operands.stream().map(Contour::of).toList()));
  }

  @Override
  public Cap cap() {
    return cap;
  }

  @Override
  Contour contour() {
    return contour.get();
  }

  @Override
  boolean meetsAny(Shape other) {
    return operands.stream().anyMatch(other::overlaps);
  }

  @Override
  double area() {
    return Math.min(
        Math.PI * cap.chord() * cap.chord(), operands.stream().mapToDouble(Shape::area).sum());
  }
}

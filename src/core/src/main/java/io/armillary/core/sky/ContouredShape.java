package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import java.util.function.Supplier;

/** A shape that has one test for every other kind, which its {@link Contour} decides if need be. */
abstract sealed class ContouredShape extends Shape
    permits EllipseShape, UnionShape, IntersectionShape {
  private final Cap cap;
  private final Supplier<Contour> contour;

  /** Takes the maker of a contour, which runs at most once and only if a test needs it. */
  ContouredShape(Cap cap, Supplier<Contour> contour) {
    this.cap = cap;
    this.contour = Suppliers.memoize(contour::get);
  }

  @Override
  public final Cap cap() {
    return cap;
  }

  final Contour contour() {
    return contour.get();
  }

  /** Returns whether this overlaps a shape whose cap meets its own. */
  boolean meetsAny(Shape other) {
    if (other instanceof UnionShape union) {
      return union.meetsAny(this);
    }
    return (other instanceof DiscShape point && point.squaredChord() == 0)
        ? contour().holds(point.center())
        : contour().meets(Contour.of(other));
  }

  @Override
  final boolean meets(ConvexShape polygon) {
    return meetsAny(polygon);
  }

  @Override
  final boolean meets(DiscShape disc) {
    return meetsAny(disc);
  }

  @Override
  final boolean meets(BoxShape box) {
    return meetsAny(box);
  }
}

package io.armillary.core.sky;

/** A shape that has one test for every other kind, which its {@link Contour} decides if need be. */
abstract sealed class ContouredShape extends Shape
    permits EllipseShape, UnionShape, IntersectionShape {
  abstract Contour contour();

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

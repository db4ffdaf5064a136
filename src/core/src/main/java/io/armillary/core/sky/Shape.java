package io.armillary.core.sky;

import io.armillary.api.value.Region;

/** A region prepared for overlap tests. */
public abstract sealed class Shape permits ConvexShape, DiscShape, BoxShape {
  public static Shape of(Region region) {
    if (region instanceof Region.Polygon polygon) {
      return new ConvexShape(polygon.vertices());
    }
    if (region instanceof Region.Circle circle) {
      return new DiscShape(Vectors.of(circle.center()), circle.squaredChord());
    }
    return new BoxShape((Region.Box) region);
  }

  /** Returns a cap that holds the whole shape. */
  public abstract Cap cap();

  /** Returns whether the shapes share a point. */
  public final boolean overlaps(Shape other) {
    if (!cap().mayOverlap(other.cap())) {
      return false;
    }
    if (other instanceof ConvexShape polygon) {
      return meets(polygon);
    }
    return other instanceof DiscShape disc ? meets(disc) : meets((BoxShape) other);
  }

  abstract boolean meets(ConvexShape polygon);

  abstract boolean meets(DiscShape disc);

  abstract boolean meets(BoxShape box);

  /** Returns the area in steradians. */
  abstract double area();
}

package io.armillary.core.sky;

import io.armillary.api.value.Region;
import java.util.List;

/** A region prepared for overlap tests. */
public abstract sealed class Shape
    permits ConvexShape, DiscShape, BoxShape, ContouredShape, MocShape {
  public static Shape of(Region region) {
    if (region instanceof Region.Polygon polygon) {
      return new ConvexShape(polygon.vertices());
    }
    if (region instanceof Region.Circle circle) {
      return new DiscShape(Vectors.of(circle.center()), circle.squaredChord());
    }
    if (region instanceof Region.Ellipse ellipse) {
      return new EllipseShape(ellipse);
    }
    if (region instanceof Region.Compound compound) {
      List<Shape> operands = compound.operands().stream().map(Shape::of).toList();
      return region instanceof Region.Union
          ? new UnionShape(operands)
          : new IntersectionShape(operands);
    }
    return new BoxShape((Region.Box) region);
  }

  /** Returns a cap that holds the whole shape. */
  public abstract Cap cap();

  /** Returns one or more caps that together hold the shape, and suit the search of an index. */
  public List<Cap> caps() {
    return List.of(cap());
  }

  /** Returns false only if the shape has no point in a cap. It is quicker than an exact test. */
  public boolean isNear(Cap other) {
    return cap().mayOverlap(other);
  }

  /** Returns whether the shapes share a point. At most one of them may be a {@link MocShape}. */
  public final boolean overlaps(Shape other) {
    if (!cap().mayOverlap(other.cap())) {
      return false;
    }
    if (other instanceof ConvexShape polygon) {
      return meets(polygon);
    }
    if (this instanceof MocShape map) {
      return map.meetsAny(other);
    }
    if (other instanceof MocShape map) {
      return map.meetsAny(this);
    }
    if (other instanceof ContouredShape contoured) {
      return contoured.meetsAny(this);
    }
    return other instanceof DiscShape disc ? meets(disc) : meets((BoxShape) other);
  }

  abstract boolean meets(ConvexShape polygon);

  abstract boolean meets(DiscShape disc);

  abstract boolean meets(BoxShape box);

  /** Returns the area in steradians, or for a union or an intersection no less. */
  abstract double area();
}

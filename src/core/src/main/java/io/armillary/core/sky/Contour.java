package io.armillary.core.sky;

import com.google.common.base.Suppliers;
import com.google.common.geometry.S2;
import com.google.common.geometry.S2Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Any shape, as a test for points and the curves on which its boundary lies.
 *
 * <p>If two closed shapes overlap, they share a point at which two of their curves meet or one
 * ends, or else a whole curve, or the whole sky. So a finite list of points decides.
 */
final class Contour {
  /** A point this many radians outside a shape counts as on its boundary. It covers rounding. */
  static final double TOLERANCE = 1e-14;

  /**
   * A part of a boundary.
   *
   * @param arcs pieces of the conic, which hold all of that part
   * @param cap holds that part
   */
  record Border(Conic conic, List<Arc> arcs, Cap cap) {
    static Border edge(S2Point from, S2Point to) {
      return new Border(
          Conic.greatCircle(normal(from, to)),
          List.of(Arc.between(from, to)),
          Cap.enclosing(new S2Point[] {from, to}));
    }

    /** Returns the whole of a conic, of which only what lies in a cap matters. */
    static Border around(Conic conic, Cap cap) {
      return new Border(conic, conic.halves(), cap);
    }

    Stream<S2Point> contacts(Border other) {
      return cap.mayOverlap(other.cap)
          ? arcs.stream().flatMap(arc -> arc.contacts(other.conic).stream())
          : Stream.empty();
    }
  }

  private final Predicate<S2Point> test;
  private final List<Border> borders;

  /** Points of the shape, among which are all the corners of its boundary. */
  private final Supplier<List<S2Point>> corners;

  private Contour(
      Predicate<S2Point> test, List<Border> borders, Supplier<Stream<S2Point>> candidates) {
    this.test = test;
    this.borders = borders;
    this.corners =
        Suppliers.memoize(
            () -> Stream.concat(Stream.of(S2Point.Z_POS), candidates.get()).filter(test).toList());
  }

  /** Makes the contour of a shape whose borders meet only at the ends of arcs. */
  Contour(Predicate<S2Point> test, List<Border> borders) {
    this(
        test,
        borders,
        () ->
            borders.stream()
                .flatMap(border -> border.arcs().stream())
                .flatMap(arc -> Stream.of(arc.at(-1), arc.at(0), arc.at(1))));
  }

  static Contour of(Shape shape) {
    if (shape instanceof ConvexShape polygon) {
      return polygon(polygon.vertices());
    }
    if (shape instanceof DiscShape disc) {
      return ellipse(disc.center(), S2.ortho(disc.center()), disc.radius(), disc.radius());
    }
    return shape instanceof BoxShape box ? box.contour() : ((ContouredShape) shape).contour();
  }

  /** Returns the contour of an ellipse whose semi-axes are in radians, up to half a turn. */
  static Contour ellipse(S2Point center, S2Point axis, double along, double across) {
    boolean isHole = along + across > Math.PI;
    S2Point middle = isHole ? center.neg() : center;
    double first = isHole ? Math.PI - along : along;
    double second = isHole ? Math.PI - across : across;
    Conic edge = new Conic(middle, axis, first, second);
    Conic reach = edge.widenedBy(isHole ? -TOLERANCE : TOLERANCE);
    Predicate<S2Point> test =
        isHole
            ? point -> Math.min(first, second) < TOLERANCE || reach.level(point) >= -TOLERANCE
            : point -> reach.level(point) <= TOLERANCE;
    return new Contour(
        test,
        List.of(
            Border.around(edge, Cap.around(middle, 2 * Math.sin(Math.max(first, second) / 2)))));
  }

  static Contour union(List<Contour> parts) {
    return new Contour(
        point -> parts.stream().anyMatch(part -> part.holds(point)),
        bordersOf(parts),
        () -> cornersOf(parts));
  }

  static Contour intersection(List<Contour> parts) {
    return new Contour(
        point -> parts.stream().allMatch(part -> part.holds(point)),
        bordersOf(parts),
        () ->
            Stream.concat(
                cornersOf(parts),
                IntStream.range(1, parts.size())
                    .boxed()
                    .flatMap(i -> parts.get(i).contacts(bordersOf(parts.subList(0, i))))));
  }

  boolean holds(S2Point point) {
    return test.test(point);
  }

  boolean meets(Contour other) {
    return corners.get().stream().anyMatch(other.test)
        || other.corners.get().stream().anyMatch(test)
        || contacts(other.borders).anyMatch(test.and(other.test));
  }

  private Stream<S2Point> contacts(List<Border> others) {
    return borders.stream().flatMap(border -> others.stream().flatMap(border::contacts));
  }

  private static List<Border> bordersOf(List<Contour> parts) {
    return parts.stream().flatMap(part -> part.borders.stream()).toList();
  }

  private static Stream<S2Point> cornersOf(List<Contour> parts) {
    return parts.stream().flatMap(part -> part.corners.get().stream());
  }

  private static Contour polygon(List<S2Point> vertices) {
    List<Border> edges = new ArrayList<>();
    List<S2Point> normals = new ArrayList<>();
    for (int i = 0; i < vertices.size(); i++) {
      S2Point to = vertices.get((i + 1) % vertices.size());
      edges.add(Border.edge(vertices.get(i), to));
      normals.add(normal(vertices.get(i), to));
    }
    return new Contour(
        point -> normals.stream().allMatch(normal -> normal.dotProd(point) >= -TOLERANCE), edges);
  }

  private static S2Point normal(S2Point from, S2Point to) {
    return S2.robustCrossProd(from, to).normalize();
  }
}

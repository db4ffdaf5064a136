package io.armillary.core.sky;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** A region with a description of its own, in plain trigonometry, to check shapes against. */
record Figure(Region region, List<SkyPoint> outline, java.util.function.Predicate<SkyPoint> holds) {
  private static final int STEPS = 24;

  /**
   * Returns a polygon, circle or box of about {@code size} degrees, about that far from a place.
   */
  static Figure near(SkyPoint place, double size, Random random) {
    SkyPoint center = travel(place, random.nextDouble(360), random.nextDouble(1.5 * size));
    double reach = Math.min(89, size * random.nextDouble(0.3, 1));
    return switch (random.nextInt(3)) {
      case 0 -> polygon(center, reach, random);
      case 1 -> circle(center, reach * random.nextDouble(0.2, 2));
      default -> box(center, reach, random);
    };
  }

  /** Returns an ellipse, or else what {@link #near} does. */
  static Figure ofAnyKind(SkyPoint place, double size, Random random) {
    if (random.nextBoolean()) {
      return near(place, size, random);
    }
    SkyPoint center = travel(place, random.nextDouble(360), random.nextDouble(1.5 * size));
    double major = Math.min(89, size * random.nextDouble(0.3, 1.5));
    return ellipse(
        center,
        major,
        major * random.nextDouble(0.05, 1),
        random.nextDouble(360),
        size > 90 && random.nextBoolean());
  }

  /** Returns whether some figures share a point, unless their outlines are too close to tell. */
  static Optional<Boolean> share(List<Figure> figures) {
    double margin = 1.2 * figures.stream().mapToDouble(Figure::spacing).max().orElseThrow();
    boolean close = false;
    for (Figure own : figures) {
      List<Figure> others = figures.stream().filter(other -> other != own).toList();
      for (SkyPoint point : own.outline) {
        if (others.stream().allMatch(other -> other.holds.test(point))) {
          return Optional.of(true);
        }
        close =
            close
                || others.stream()
                    .allMatch(
                        other ->
                            other.holds.test(point)
                                || other.outline.stream()
                                    .anyMatch(on -> chord(on, point) < margin));
      }
    }
    return close ? Optional.empty() : Optional.of(false);
  }

  /** The angles from a point of an ellipse to its foci add up to its major axis. */
  private static Figure ellipse(
      SkyPoint center, double major, double minor, double angle, boolean allBut) {
    double a = Math.toRadians(major);
    double b = Math.toRadians(minor);
    double focal =
        Math.toDegrees(Math.asin(Math.sqrt(Math.sin(a - b) * Math.sin(a + b)) / Math.cos(b)));
    List<SkyPoint> foci = List.of(travel(center, angle, focal), travel(center, angle, -focal));
    java.util.function.Predicate<SkyPoint> inside =
        point ->
            foci.stream()
                    .mapToDouble(focus -> Math.asin(Math.min(1, chord(focus, point) / 2)))
                    .sum()
                < a;
    List<SkyPoint> outline = new ArrayList<>();
    for (int i = 0; i < 4 * STEPS; i++) {
      double x = Math.sin(a) * Math.cos(Math.PI / 2 * i / STEPS);
      double y = Math.sin(b) * Math.sin(Math.PI / 2 * i / STEPS);
      outline.add(
          travel(
              center,
              angle + Math.toDegrees(Math.atan2(y, x)),
              Math.toDegrees(Math.asin(Math.hypot(x, y)))));
    }
    SkyPoint opposite = new SkyPoint(-center.x(), -center.y(), -center.z());
    return allBut
        ? new Figure(
            Region.ellipse(opposite, 180 - major, 180 - minor, -angle), outline, inside.negate())
        : new Figure(Region.ellipse(center, major, minor, angle), outline, inside);
  }

  /** Returns a pole, a point on RA 0, a corner of a cube or an octahedron, or any other point. */
  static SkyPoint place(Random random) {
    return switch (random.nextInt(6)) {
      case 0 -> SkyPoint.of(0, random.nextBoolean() ? 90 : -90);
      case 1 -> SkyPoint.of(0, random.nextDouble(-90, 90));
      case 2 -> SkyPoint.along(1, -1, 1);
      case 3 -> SkyPoint.of(90 * random.nextInt(4), 0);
      default ->
          SkyPoint.along(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    };
  }

  Shape shape() {
    return Shape.of(region);
  }

  /**
   * Returns whether two figures overlap, unless they pass too closely for their outlines to tell.
   */
  Optional<Boolean> overlaps(Figure other) {
    if (outline.stream().anyMatch(other.holds) || other.outline.stream().anyMatch(holds)) {
      return Optional.of(true);
    }
    double margin = 0.6 * (spacing() + other.spacing());
    return outline.stream()
            .anyMatch(a -> other.outline.stream().anyMatch(b -> chord(a, b) < margin))
        ? Optional.empty()
        : Optional.of(false);
  }

  private double spacing() {
    return IntStream.range(0, outline.size())
        .mapToDouble(i -> chord(outline.get(i), outline.get((i + 1) % outline.size())))
        .max()
        .orElseThrow();
  }

  private static Figure circle(SkyPoint center, double radius) {
    return new Figure(
        Region.circle(center, radius),
        IntStream.range(0, 4 * STEPS)
            .mapToObj(i -> travel(center, 90.0 * i / STEPS, radius))
            .toList(),
        point -> chord(center, point) < 2 * Math.sin(Math.toRadians(radius / 2)));
  }

  private static Figure box(SkyPoint center, double reach, Random random) {
    double width =
        Math.min(359, reach * random.nextDouble(0.2, 4) / Math.cos(Math.toRadians(center.dec())));
    double west = center.ra() - width / 2;
    double south = Math.max(-90, center.dec() - reach);
    double north = Math.min(90, center.dec() + reach * random.nextDouble());
    double[][] corners = {
      {west, south}, {west + width, south}, {west + width, north}, {west, north}, {west, south}
    };
    List<SkyPoint> outline = new ArrayList<>();
    for (int i = 0; i < 4 * STEPS; i++) {
      double[] from = corners[i / STEPS];
      double[] to = corners[i / STEPS + 1];
      double part = (double) (i % STEPS) / STEPS;
      outline.add(
          SkyPoint.of(from[0] + (to[0] - from[0]) * part, from[1] + (to[1] - from[1]) * part));
    }
    return new Figure(
        Region.box(west, west + width, south, north),
        outline,
        point ->
            (point.ra() - west + 720) % 360 <= width
                && south <= point.dec()
                && point.dec() <= north);
  }

  /** Great circles are straight lines in the gnomonic projection, so a plane polygon decides. */
  private static Figure polygon(SkyPoint center, double reach, Random random) {
    int count = 3 + random.nextInt(4);
    double start = random.nextDouble(360);
    List<SkyPoint> vertices =
        IntStream.range(0, count)
            .mapToObj(
                i -> travel(center, start + (i + random.nextDouble(0.8)) * 360 / count, reach))
            .toList();
    SkyPoint north = travel(center, 0, 90);
    SkyPoint east = travel(center, 90, 90);
    Path2D plane = new Path2D.Double();
    List<SkyPoint> outline = new ArrayList<>();
    SkyPoint from = vertices.get(count - 1);
    plane.moveTo(dot(from, east) / dot(from, center), dot(from, north) / dot(from, center));
    for (SkyPoint to : vertices) {
      plane.lineTo(dot(to, east) / dot(to, center), dot(to, north) / dot(to, center));
      double angle = 2 * Math.asin(chord(from, to) / 2);
      for (int i = 0; i < STEPS; i++) {
        outline.add(
            mix(from, Math.sin(angle * (STEPS - i) / STEPS), to, Math.sin(angle * i / STEPS)));
      }
      from = to;
    }
    return new Figure(
        Region.polygon(vertices),
        outline,
        p ->
            dot(p, center) > 0
                && plane.contains(dot(p, east) / dot(p, center), dot(p, north) / dot(p, center)));
  }

  private static SkyPoint travel(SkyPoint from, double bearing, double degrees) {
    double ra = Math.toRadians(from.ra());
    double dec = Math.toRadians(from.dec());
    SkyPoint north =
        SkyPoint.along(-Math.sin(dec) * Math.cos(ra), -Math.sin(dec) * Math.sin(ra), Math.cos(dec));
    return turned(from, turned(north, SkyPoint.of(from.ra() + 90, 0), bearing), degrees);
  }

  private static SkyPoint turned(SkyPoint from, SkyPoint towards, double degrees) {
    return mix(from, Math.cos(Math.toRadians(degrees)), towards, Math.sin(Math.toRadians(degrees)));
  }

  private static SkyPoint mix(SkyPoint a, double ofA, SkyPoint b, double ofB) {
    return SkyPoint.along(
        a.x() * ofA + b.x() * ofB, a.y() * ofA + b.y() * ofB, a.z() * ofA + b.z() * ofB);
  }

  private static double dot(SkyPoint a, SkyPoint b) {
    return a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
  }

  static double chord(SkyPoint a, SkyPoint b) {
    return Vectors.of(a).getDistance(Vectors.of(b));
  }
}

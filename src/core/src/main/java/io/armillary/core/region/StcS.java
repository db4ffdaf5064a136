package io.armillary.core.region;

import com.google.common.collect.Lists;
import com.google.common.geometry.S2Point;
import io.armillary.api.dimension.Words;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.sky.SimplePolygon;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Regions in STC-S, such as {@code POLYGON ICRS 10 0 12 0 11 2}: the shapes of TAP 1.0, in degrees
 * of ICRS. A polygon may be concave.
 */
public final class StcS {
  private static final Pattern WORD = Pattern.compile("[()]|[^\\s(),]+");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)(E[+-]?\\d++)?");
  private static final int MAX_DEPTH = 7;
  private static final Set<String> OWN_SHAPES = Set.of("POSITION", "BOX", "ALLSKY", "NOT");

  /** FK5 at J2000 is within 0.03 arcseconds of ICRS. */
  private static final Set<String> EQUATORIAL = Set.of("ICRS", "FK5", "J2000", "UNKNOWNFRAME");

  private static final Set<String> OTHER_FRAMES =
      Set.of(
          "FK4",
          "B1950",
          "ECLIPTIC",
          "GALACTIC",
          "GALACTIC_II",
          "SUPER_GALACTIC",
          "GEO_C",
          "GEO_D");

  /**
   * Reference positions, which move nothing that is far away, and the only flavour there is here.
   */
  private static final Set<String> IGNORED =
      Set.of(
          "BARYCENTER",
          "GEOCENTER",
          "HELIOCENTER",
          "LSR",
          "TOPOCENTER",
          "RELOCATABLE",
          "UNKNOWNREFPOS",
          "SPHERICAL2",
          "SPHER2");

  private final Deque<String> words;

  private StcS(String text) {
    words = words(text).collect(Collectors.toCollection(ArrayDeque::new));
  }

  /**
   * Reads a region.
   *
   * @throws IllegalArgumentException if the text is malformed, is in another frame, or is no valid
   *     region
   */
  public static Region parse(String text) {
    StcS reader = new StcS(text);
    Region region = reader.shape(0);
    if (!reader.words.isEmpty()) {
      throw new IllegalArgumentException(
          "STC-S text goes on after its shape, with " + Words.show(reader.words.element()));
    }
    return region;
  }

  /** Returns a region as STC-S or, if it has a shape that STC-S lacks, as POS text. */
  public static String text(Region region) {
    StringBuilder text = new StringBuilder();
    return append(text, region) ? text.toString() : region.pos();
  }

  private static boolean append(StringBuilder text, Region region) {
    if (region instanceof Region.Polygon polygon) {
      text.append("POLYGON ICRS");
      // STC winds counter-clockwise as seen from inside the sphere.
      Lists.reverse(polygon.vertices()).forEach(vertex -> append(text, vertex));
      return true;
    }
    if (region instanceof Region.Circle circle) {
      append(text.append("CIRCLE ICRS"), circle.center()).append(' ').append(circle.radius());
      return true;
    }
    if (!(region instanceof Region.Compound compound) || compound.operands().isEmpty()) {
      return false;
    }
    text.append(region instanceof Region.Union ? "UNION ICRS (" : "INTERSECTION ICRS (");
    boolean whole =
        compound.operands().stream().allMatch(operand -> append(text.append(' '), operand));
    text.append(" )");
    return whole;
  }

  private static StringBuilder append(StringBuilder text, SkyPoint point) {
    return text.append(' ').append(point.ra()).append(' ').append(point.dec());
  }

  /** Returns whether a text names a frame, or a shape that POS lacks. */
  public static boolean isStcS(String text) {
    return words(text)
        .anyMatch(
            word ->
                OWN_SHAPES.contains(word)
                    || EQUATORIAL.contains(word)
                    || OTHER_FRAMES.contains(word));
  }

  private static Stream<String> words(String text) {
    return WORD.matcher(text).results().map(word -> word.group().toUpperCase(Locale.ROOT));
  }

  private Region shape(int depth) {
    String shape = words.isEmpty() ? "" : words.pop();
    while (EQUATORIAL.contains(peek()) || IGNORED.contains(peek())) {
      words.pop();
    }
    if (OTHER_FRAMES.contains(peek())) {
      throw new IllegalArgumentException(
          "a region is in ICRS, not " + peek() + "; convert it first");
    }
    return switch (shape) {
      case "UNION" -> Region.union(operands(depth));
      case "INTERSECTION" -> Region.intersection(operands(depth));
      case "ALLSKY" -> Region.circle(SkyPoint.of(0, 0), 180);
      case "POSITION" ->
          Region.circle(point(numbers("POSITION ICRS ra dec", count -> count == 2), 0), 0);
      case "CIRCLE" -> {
        double[] v = numbers("CIRCLE ICRS ra dec radius", count -> count == 3);
        yield Region.circle(point(v, 0), v[2]);
      }
      case "BOX" -> {
        double[] v = numbers("BOX ICRS ra dec width height", count -> count == 4);
        yield box(v[0], v[1], v[2], v[3]);
      }
      case "POLYGON" -> {
        double[] v = numbers("POLYGON ICRS ra dec ...", count -> count % 2 == 0);
        yield SimplePolygon.region(
            IntStream.range(0, v.length / 2).mapToObj(i -> point(v, i)).toList());
      }
      default ->
          throw new IllegalArgumentException(
              "a shape of STC-S is POSITION, CIRCLE, BOX, POLYGON, ALLSKY, UNION or INTERSECTION, not "
                  + Words.show(shape)
                  + (shape.equals("NOT") ? "; put NOT before the condition" : ""));
    };
  }

  private List<Region> operands(int depth) {
    if (depth >= MAX_DEPTH) {
      throw new IllegalArgumentException(
          "unions and intersections of STC-S nest at most " + MAX_DEPTH + " deep");
    }
    expect("(");
    List<Region> operands = new ArrayList<>();
    do {
      operands.add(shape(depth + 1));
    } while (!words.isEmpty() && !peek().equals(")"));
    expect(")");
    return operands;
  }

  private void expect(String parenthesis) {
    if (!parenthesis.equals(words.poll())) {
      throw new IllegalArgumentException(
          "the shapes of a UNION or INTERSECTION stand in parentheses");
    }
  }

  private double[] numbers(String form, IntPredicate count) {
    DoubleStream.Builder read = DoubleStream.builder();
    while (NUMBER.matcher(peek()).matches()) {
      read.add(Double.parseDouble(words.pop()));
    }
    double[] numbers = read.build().toArray();
    if (numbers.length == 0 || !count.test(numbers.length)) {
      throw new IllegalArgumentException(
          "STC-S is written "
              + form
              + ", but this has "
              + numbers.length
              + " numbers"
              + (words.isEmpty() ? "" : " before " + Words.show(peek())));
    }
    if (peek().equals("UNIT")) {
      words.pop();
      if (!"DEG".equals(words.poll())) {
        throw new IllegalArgumentException("the unit of a region is deg");
      }
    }
    return numbers;
  }

  private String peek() {
    return words.isEmpty() ? "" : words.element();
  }

  private static SkyPoint point(double[] degrees, int index) {
    return SkyPoint.of(degrees[2 * index], degrees[2 * index + 1]);
  }

  /**
   * STC's box has great circles for sides, which cross the ends of its two axes at right angles.
   */
  public static Region.Polygon box(double ra, double dec, double width, double height) {
    SkyPoint center = SkyPoint.of(ra, dec);
    if (!(width > 0 && height > 0 && width < 180 && height < 180)) {
      throw new IllegalArgumentException(
          "the width and height of a box with great circles for sides are above 0 and below 180 degrees");
    }
    S2Point middle = new S2Point(center.x(), center.y(), center.z());
    S2Point east = new S2Point(-Math.sin(Math.toRadians(ra)), Math.cos(Math.toRadians(ra)), 0);
    S2Point across = east.mul(Math.tan(Math.toRadians(width / 2)));
    S2Point up = middle.crossProd(east).mul(Math.tan(Math.toRadians(height / 2)));
    return Region.polygon(
        Stream.of(across.add(up), up.sub(across), across.add(up).neg(), across.sub(up))
            .map(offset -> middle.add(offset))
            .map(corner -> SkyPoint.along(corner.getX(), corner.getY(), corner.getZ()))
            .toList());
  }
}

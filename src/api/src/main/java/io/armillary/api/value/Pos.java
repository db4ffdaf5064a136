package io.armillary.api.value;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The IVOA POS spelling of regions, with words from STC-S for the shapes that POS lacks. */
final class Pos {
  private static final Pattern WORD = Pattern.compile("[()]|[^\\s()]+");
  private static final Set<String> SHAPES =
      Set.of("CIRCLE", "RANGE", "POLYGON", "ELLIPSE", "UNION", "INTERSECTION");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");
  private static final long SCALE = 1_000_000_000_000L;

  private Pos() {}

  static Region parse(String text) {
    Deque<String> words =
        WORD.matcher(text.strip())
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toCollection(ArrayDeque::new));
    Region region = next(words, 1);
    Region.require(
        words.isEmpty(), "POS text goes on after its shape; put several inside UNION (...)");
    return region;
  }

  private static Region next(Deque<String> words, int depth) {
    String shape = words.isEmpty() ? "" : words.pop().toUpperCase(Locale.ROOT);
    Region.require(
        SHAPES.contains(shape),
        "POS text starts with CIRCLE, RANGE or POLYGON, or with ELLIPSE, UNION or INTERSECTION");
    if (shape.equals("UNION") || shape.equals("INTERSECTION")) {
      List<Region> operands = operands(words, depth);
      return shape.equals("UNION") ? Region.union(operands) : Region.intersection(operands);
    }
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (!words.isEmpty()
        && !words.element().equals(")")
        && !SHAPES.contains(words.element().toUpperCase(Locale.ROOT))) {
      numbers.add(number(words.pop()));
    }
    return simple(shape, numbers.build().toArray());
  }

  private static List<Region> operands(Deque<String> words, int depth) {
    Compounds.checkDepth(depth);
    String rule = "the shapes of a UNION or INTERSECTION stand in parentheses";
    Region.require("(".equals(words.poll()), rule);
    List<Region> operands = new ArrayList<>();
    while (!words.isEmpty() && !words.element().equals(")")) {
      operands.add(next(words, depth + 1));
    }
    Region.require(")".equals(words.poll()), rule);
    return operands;
  }

  private static Region simple(String shape, double[] v) {
    if (shape.equals("ELLIPSE") && v.length == 5) {
      return Region.ellipse(SkyPoint.of(v[0], v[1]), v[2], v[3], v[4]);
    }
    if (shape.equals("CIRCLE") && v.length == 3) {
      return Region.circle(SkyPoint.of(v[0], v[1]), v[2]);
    }
    if (shape.equals("RANGE") && v.length == 4) {
      return Region.box(bound(v[0], 0), bound(v[1], 360), bound(v[2], -90), bound(v[3], 90));
    }
    if (shape.equals("POLYGON") && v.length % 2 == 0) {
      return Region.polygon(
          IntStream.range(0, v.length / 2)
              .mapToObj(i -> SkyPoint.of(v[2 * i], v[2 * i + 1]))
              .toList());
    }
    throw new IllegalArgumentException(
        "POS text is CIRCLE ra dec radius, RANGE ra1 ra2 dec1 dec2, POLYGON ra dec ... or ELLIPSE ra dec radius radius angle, but this "
            + shape
            + " has "
            + v.length
            + " numbers");
  }

  static String format(Region region) {
    StringBuilder text = new StringBuilder(160);
    if (region instanceof Region.Polygon polygon) {
      text.append("POLYGON");
      for (SkyPoint vertex : polygon.vertices()) {
        append(text, vertex.ra(), vertex.dec());
      }
    } else if (region instanceof Region.Circle circle) {
      append(text.append("CIRCLE"), circle.center().ra(), circle.center().dec(), circle.radius());
    } else if (region instanceof Region.Box box) {
      append(
          text.append("RANGE"),
          Math.toDegrees(box.west()),
          Math.toDegrees(box.east()),
          Math.toDegrees(box.south()),
          Math.toDegrees(box.north()));
    } else if (region instanceof Region.Ellipse ellipse) {
      append(
          text.append("ELLIPSE"),
          ellipse.center().ra(),
          ellipse.center().dec(),
          ellipse.radiusAlong(),
          ellipse.radiusAcross(),
          Ellipses.angle(ellipse));
    } else if (region instanceof Region.Compound compound) {
      text.append(region instanceof Region.Union ? "UNION " : "INTERSECTION ")
          .append(
              compound.operands().stream()
                  .map(Pos::format)
                  .collect(Collectors.joining(" ", "(", ")")));
    }
    return text.toString();
  }

  private static void append(StringBuilder text, double... degrees) {
    for (double value : degrees) {
      long scaled = Math.round(Math.abs(value) * SCALE);
      text.append(value < 0 && scaled > 0 ? " -" : " ").append(scaled / SCALE);
      if (scaled % SCALE != 0) {
        // The leading 1 keeps the fraction's zeros, and is then overwritten by the point.
        int point = text.length();
        text.append(SCALE + scaled % SCALE).setCharAt(point, '.');
        while (text.charAt(text.length() - 1) == '0') {
          text.setLength(text.length() - 1);
        }
      }
    }
  }

  private static double bound(double value, double ifOpen) {
    return Double.isInfinite(value) ? ifOpen : value;
  }

  private static double number(String word) {
    if (word.equalsIgnoreCase("-Inf")) {
      return Double.NEGATIVE_INFINITY;
    }
    if (word.equalsIgnoreCase("+Inf") || word.equalsIgnoreCase("Inf")) {
      return Double.POSITIVE_INFINITY;
    }
    if (!NUMBER.matcher(word).matches()) {
      throw new IllegalArgumentException(
          "'" + word.substring(0, Math.min(40, word.length())) + "' in POS text is not a number");
    }
    return Double.parseDouble(word);
  }
}

package io.armillary.store.adql;

import com.google.common.base.Ascii;
import com.google.common.geometry.S2Point;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.query.Values;
import io.armillary.core.sky.Shape;
import io.armillary.core.tap.AdqlNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Random expressions, each as ADQL and as what it should give for a row. */
final class RandomScalars {
  /** An expression. A row's keys are qualified names, such as {@code t0.id}. */
  record Sample(String text, Function<Map<String, Object>, Object> value) {
    Object of(Map<String, Object> row) {
      return value.apply(row);
    }

    boolean holds(Map<String, Object> row) {
      return Boolean.TRUE.equals(of(row));
    }
  }

  /** A table, with some of its columns of each type. */
  record Table(String name, List<String> integers, List<String> doubles, List<String> texts) {}

  /** A table under an alias. */
  record Alias(String name, Table table) {
    Sample column(String column) {
      return new Sample(name + "." + column, row -> row.get(name + "." + column));
    }

    boolean isList() {
      return table.name().equals("list");
    }
  }

  private final TapSurvey survey;
  private final Random random;

  RandomScalars(TapSurvey survey) {
    this.survey = survey;
    this.random = survey.random;
  }

  static Sample constant(Object value) {
    return new Sample(
        value instanceof String text ? AdqlNames.literal(text) : "(" + value + ")", row -> value);
  }

  /** Returns a call that is null if either operand is. */
  static Sample strict(String form, Sample a, Sample b, BinaryOperator<Object> rule) {
    return new Sample(
        form.formatted(a.text(), b.text()),
        row -> a.of(row) == null || b.of(row) == null ? null : rule.apply(a.of(row), b.of(row)));
  }

  private static Sample strict(String form, Sample a, Function<Object, Object> rule) {
    return strict(form, a, a, (x, same) -> rule.apply(x));
  }

  static Sample equal(Sample a, Sample b) {
    return strict("%s = %s", a, b, (x, y) -> Values.compare(x, y) == 0);
  }

  static Sample junction(boolean or, Sample a, Sample b) {
    return new Sample(
        "(" + a.text() + (or ? " OR " : " AND ") + b.text() + ")",
        row -> {
          List<Object> both = Arrays.asList(a.of(row), b.of(row));
          return both.contains(or) ? (Object) or : both.contains(null) ? null : (Object) !or;
        });
  }

  private static Sample coalesce(Sample a, Sample b) {
    return new Sample(
        "COALESCE(" + a.text() + ", " + b.text() + ")",
        row -> a.of(row) == null ? b.of(row) : a.of(row));
  }

  static Sample not(Sample a) {
    return strict("(NOT %s)", a, x -> !(Boolean) x);
  }

  Sample integer(List<Alias> from, int depth) {
    Alias alias = survey.pick(from);
    if (depth == 0) {
      return alias.column(survey.pick(alias.table().integers()));
    }
    Sample a = integer(from, depth - 1);
    Sample b = random.nextBoolean() ? integer(from, 0) : constant((long) random.nextInt(-1, 4));
    return switch (random.nextInt(8)) {
      case 0 -> strict("(%s + %s)", a, b, (x, y) -> (Long) x + (Long) y);
      case 1 -> strict("(%s * -%s)", a, b, (x, y) -> -(Long) x * (Long) y);
      case 2 -> strict("(%s / %s)", a, b, (x, y) -> y.equals(0L) ? null : (Long) x / (Long) y);
      case 3 -> strict("MOD(%s, %s)", a, b, (x, y) -> y.equals(0L) ? null : (Long) x % (Long) y);
      case 4 -> coalesce(a, b);
      case 5 ->
          strict("CAST(FLOOR(%s) AS BIGINT)", number(from, 0), x -> (long) Math.floor((Double) x));
      case 6 -> flag(from);
      default -> {
        Sample test = condition(from, 0);
        yield new Sample(
            "CASE WHEN " + test.text() + " THEN " + a.text() + " ELSE " + b.text() + " END",
            row -> (test.holds(row) ? a : b).of(row));
      }
    };
  }

  Sample number(List<Alias> from, int depth) {
    Alias alias = survey.pick(from);
    if (depth == 0) {
      return alias.column(survey.pick(alias.table().doubles()));
    }
    Sample a = number(from, depth - 1);
    return switch (random.nextInt(7)) {
      case 0 -> strict("(%s - %s)", a, integer(from, 0), (x, y) -> (Double) x - (Long) y);
      case 1 ->
          strict(
              "(%s / %s)",
              a, integer(from, 0), (x, y) -> y.equals(0L) ? null : (Double) x / (Long) y);
      case 2 -> strict("SQRT(%s)", a, x -> (Double) x < 0 ? null : Math.sqrt((Double) x));
      case 3 -> strict("LOG10(%s)", a, x -> (Double) x <= 0 ? null : Math.log10((Double) x));
      case 4 -> strict("SIN(RADIANS(%s))", a, x -> Math.sin(Math.toRadians((Double) x)));
      case 5 -> strict("POWER(ABS(%s), 0.5)", a, x -> Math.sqrt(Math.abs((Double) x)));
      default ->
          distance(point(alias), random.nextBoolean() ? fixedPoint() : point(survey.pick(from)));
    };
  }

  Sample text(List<Alias> from) {
    Alias alias = survey.pick(from);
    Sample column = alias.column(survey.pick(alias.table().texts()));
    return switch (random.nextInt(6)) {
      case 0 -> strict("UPPER(%s)", column, x -> Ascii.toUpperCase((String) x));
      case 1 -> strict("(%s || %s)", column, integer(from, 0), (x, y) -> x + "" + y);
      default -> column;
    };
  }

  Sample condition(List<Alias> from, int depth) {
    if (depth > 0) {
      Sample a = condition(from, depth - 1);
      return random.nextInt(4) == 0
          ? not(a)
          : junction(random.nextInt(3) > 0, a, condition(from, random.nextInt(depth)));
    }
    Alias alias = survey.pick(from);
    return switch (random.nextInt(12)) {
      case 0 -> compare(integer(from, random.nextInt(2)), constant((long) random.nextInt(4)));
      case 1 -> compare(constant(random.nextDouble(-1, 3)), number(from, random.nextInt(3)));
      case 2 ->
          compare(
              text(from),
              random.nextBoolean() ? text(from) : constant(survey.pick(TapSurvey.WORDS)));
      case 3 -> {
        Sample any = random.nextBoolean() ? number(from, 0) : integer(from, 0);
        boolean not = random.nextBoolean();
        yield new Sample(
            any.text() + (not ? " IS NOT NULL" : " IS NULL"), row -> (any.of(row) == null) != not);
      }
      case 4 -> strict("%s IN (1, 2.0, 3)", integer(from, 0), x -> (Long) x >= 1 && (Long) x <= 3);
      case 5 ->
          random.nextBoolean()
              ? strict("%s NOT LIKE '__%%'", text(from), x -> ((String) x).length() < 2)
              : strict("%s ILIKE 'b%%'", text(from), x -> ((String) x).matches("[bB].*"));
      case 6, 7 -> range(alias);
      default -> sky(alias, random.nextInt(4) == 0 ? survey.pick(from) : null);
    };
  }

  Sample compare(Sample a, Sample b) {
    String operator = survey.pick(List.of("=", "<>", "<", "<=", ">", ">="));
    return strict(
        "%s " + operator + " %s",
        a,
        b,
        (x, y) -> {
          int sign = Values.compare(x, y);
          return operator.contains(sign < 0 ? "<" : sign > 0 ? ">" : "=");
        });
  }

  /** Bounds one or two of a table's times or coordinates. */
  private Sample range(Alias alias) {
    List<Sample> bounds = new ArrayList<>();
    boolean ofTime = alias.table().name().equals("visit") && random.nextBoolean();
    for (String column :
        ofTime
            ? List.of(
                survey.pick(List.of("t_min", "t_mid", "t_max")),
                survey.pick(List.of("t_min", "t_max")))
            : List.of("ra", "dec")) {
      double[] ends =
          DoubleStream.generate(
                  () ->
                      ofTime
                          ? TapSurvey.FIRST_MJD + random.nextDouble(-1, 11)
                          : column.equals("ra") ? survey.point().ra() : survey.point().dec())
              .limit(2)
              .sorted()
              .toArray();
      Sample value = alias.column(ofTime || alias.isList() ? column : "s_" + column);
      bounds.add(
          random.nextBoolean()
              ? compare(value, constant(ends[0]))
              : strict(
                  "%s BETWEEN " + ends[0] + " AND " + ends[1],
                  value,
                  x -> (Double) x >= ends[0] && (Double) x <= ends[1]));
    }
    return random.nextBoolean()
        ? junction(false, bounds.get(0), bounds.get(1))
        : survey.pick(bounds);
  }

  /** Relates a table on the sky to another or, if that is null, to something fixed. */
  Sample sky(Alias one, Alias other) {
    if (random.nextInt(5) == 0) {
      return strict(
          "%s < %s",
          distance(point(one), other == null ? fixedPoint() : point(other)),
          radius(one),
          (x, y) -> (Double) x < (Double) y);
    }
    long wanted = random.nextInt(6) == 0 ? 0 : 1;
    return strict(
        random.nextBoolean() ? "%s = %s" : "%2$s = %1$s",
        relation(one, other),
        constant(wanted),
        Object::equals);
  }

  private Sample flag(List<Alias> from) {
    return relation(survey.pick(from), random.nextInt(4) == 0 ? survey.pick(from) : null);
  }

  private Sample relation(Alias one, Alias other) {
    boolean pointFirst = random.nextBoolean();
    Sample a = pointFirst ? point(one) : area(one);
    Sample b =
        other != null
            ? area(other)
            : !pointFirst && random.nextBoolean() ? fixedPoint() : fixedArea();
    String form =
        pointFirst
            ? "CONTAINS(%s, %s)"
            : random.nextBoolean() ? "INTERSECTS(%s, %s)" : "INTERSECTS(%2$s, %1$s)";
    return strict(
        form, a, b, (x, y) -> Shape.of((Region) x).overlaps(Shape.of((Region) y)) ? 1L : 0L);
  }

  private Sample radius(Alias alias) {
    return alias.isList() && random.nextBoolean()
        ? alias.column("r")
        : constant(random.nextDouble(0.5, 3));
  }

  private static Sample distance(Sample a, Sample b) {
    return strict(
        "DISTANCE(%s, %s)",
        a,
        b,
        (x, y) -> {
          SkyPoint p = ((Region.Circle) x).center();
          SkyPoint q = ((Region.Circle) y).center();
          return Math.toDegrees(
              new S2Point(p.x(), p.y(), p.z()).angle(new S2Point(q.x(), q.y(), q.z())));
        });
  }

  private Sample point(Alias alias) {
    String prefix = alias.isList() ? "" : "s_";
    return point(alias.column(prefix + "ra"), alias.column(prefix + "dec"));
  }

  private Sample point(Sample ra, Sample dec) {
    return strict(
        random.nextBoolean() ? "POINT('ICRS', %s, %s)" : "POINT(%s, %s)",
        ra,
        dec,
        (x, y) -> Region.circle(SkyPoint.of((Double) x, (Double) y), 0));
  }

  private Sample fixedPoint() {
    SkyPoint at = survey.point();
    return point(constant(at.ra()), constant(at.dec()));
  }

  private static Sample circle(Sample center, Sample radius) {
    return strict(
        "CIRCLE(%s, %s)",
        center, radius, (x, y) -> Region.circle(((Region.Circle) x).center(), (Double) y));
  }

  private Sample area(Alias alias) {
    Sample own = alias.isList() ? circle(point(alias), radius(alias)) : alias.column("s_region");
    return random.nextInt(5) == 0 ? coalesce(own, fixedArea()) : own;
  }

  /** Returns a circle, or a star whose triangles about its middle say what is inside. */
  private Sample fixedArea() {
    if (random.nextBoolean()) {
      return circle(fixedPoint(), constant(random.nextDouble(0.5, 3)));
    }
    SkyPoint middle = survey.point();
    List<SkyPoint> corners =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    TapSurvey.near(
                        middle, random.nextDouble(0.5, 4), 60 * i + random.nextDouble(20)))
            .toList();
    Region star =
        Region.union(
            IntStream.range(0, 6)
                .mapToObj(
                    i -> Region.polygon(List.of(middle, corners.get(i), corners.get((i + 1) % 6))))
                .toList());
    return new Sample(
        corners.stream()
            .map(corner -> corner.ra() + ", " + corner.dec())
            .collect(Collectors.joining(", ", "POLYGON('ICRS', ", ")")),
        row -> star);
  }
}

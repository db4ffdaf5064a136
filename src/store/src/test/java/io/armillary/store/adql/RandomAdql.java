package io.armillary.store.adql;

import io.armillary.core.query.Values;
import io.armillary.store.adql.RandomScalars.Alias;
import io.armillary.store.adql.RandomScalars.Sample;
import io.armillary.store.adql.RandomScalars.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Random queries, each with the rows that nested loops give for it. */
final class RandomAdql {
  /** A query and its answer, in order if it has one. */
  record Asked(String text, List<List<Object>> rows, boolean ordered) {}

  private static final List<Table> TABLES =
      List.of(
          new Table(
              "visit",
              List.of("id", "seq_num"),
              List.of("exposure_time", "s_dec", "t_min", "t_mid"),
              List.of("band", "target_name", "instrument")),
          new Table(
              "visit_detector_region",
              List.of("visit", "detector"),
              List.of("s_ra", "s_dec"),
              List.of("band", "instrument")),
          new Table("patch", List.of("id", "tract", "cell_x"), List.of("s_dec"), List.of("skymap")),
          new Table("tract", List.of("id"), List.of("s_ra"), List.of("skymap")),
          new Table("list", List.of("n"), List.of("r", "ra"), List.of("word")));

  /** Some joined tables, with their rows. */
  private record From(String text, List<Alias> aliases, List<Map<String, Object>> rows) {}

  private final TapSurvey survey;
  private final Random random;
  private final RandomScalars scalars;
  private final List<String> commonTables = new ArrayList<>();
  private int aliases;

  RandomAdql(TapSurvey survey) {
    this.survey = survey;
    this.random = survey.random;
    this.scalars = new RandomScalars(survey);
  }

  Asked query() {
    boolean ordered = random.nextInt(3) == 0;
    boolean combined = random.nextInt(6) == 0;
    int top = ordered && !combined && random.nextBoolean() ? random.nextInt(6) : -1;
    Asked body = select(top, !ordered && !combined);
    if (combined) {
      body = combine(body, select(-1, false));
    }
    String text =
        (commonTables.isEmpty() ? "" : "WITH " + String.join(", ", commonTables) + " ")
            + body.text();
    if (!ordered) {
      return new Asked(text, body.rows(), false);
    }
    boolean down = random.nextBoolean();
    int offset = random.nextInt(3);
    Comparator<List<Object>> order = (a, b) -> Values.order(a.get(0), b.get(0), down);
    return new Asked(
        text
            + " ORDER BY "
            + (down ? "x DESC" : "1")
            + ", y"
            + (offset == 0 ? "" : " OFFSET " + offset),
        body.rows().stream()
            .sorted(order.thenComparing((a, b) -> Values.order(a.get(1), b.get(1), false)))
            .skip(offset)
            .limit(top < 0 ? Long.MAX_VALUE : top)
            .toList(),
        true);
  }

  private Asked combine(Asked left, Asked right) {
    String operator = survey.pick(List.of("UNION", "INTERSECT", "EXCEPT"));
    boolean all = random.nextBoolean();
    List<List<Object>> rows = new ArrayList<>();
    for (List<Object> row :
        Stream.concat(left.rows().stream(), right.rows().stream()).distinct().toList()) {
      int most = all ? Integer.MAX_VALUE : 1;
      int a = Math.min(most, Collections.frequency(left.rows(), row));
      int b = Math.min(most, Collections.frequency(right.rows(), row));
      int count =
          operator.equals("UNION")
              ? a + b
              : operator.equals("EXCEPT") ? Math.max(0, a - b) : Math.min(a, b);
      rows.addAll(Collections.nCopies(Math.min(most, count), row));
    }
    return new Asked(
        left.text() + " " + operator + (all ? " ALL " : " ") + right.text(), rows, false);
  }

  /** Selects an integer x and a text y, and maybe a number z. */
  private Asked select(int top, boolean withNumber) {
    From from = filtered(joins());
    Sample x = scalars.integer(from.aliases(), random.nextInt(2));
    Sample y = scalars.text(from.aliases());
    Sample z = scalars.number(from.aliases(), random.nextInt(2));
    String limit = top < 0 ? "" : "TOP " + top + " ";
    if (random.nextInt(4) == 0) {
      return grouped("SELECT " + limit, from, x, y, withNumber ? z : null);
    }
    boolean distinct = !withNumber && random.nextBoolean();
    List<Sample> items = withNumber ? List.of(x, y, z) : List.of(x, y);
    Stream<List<Object>> rows =
        from.rows().stream()
            .map(row -> Arrays.asList(items.stream().map(item -> item.of(row)).toArray()));
    return new Asked(
        "SELECT "
            + (distinct ? "DISTINCT " : "")
            + limit
            + x.text()
            + " AS x, "
            + y.text()
            + " y"
            + (withNumber ? ", " + z.text() : "")
            + " FROM "
            + from.text(),
        (distinct ? rows.distinct() : rows).toList(),
        false);
  }

  private Asked grouped(String select, From from, Sample x, Sample key, Sample z) {
    String aggregate =
        survey.pick(
            List.of(
                "COUNT(*)",
                "COUNT(*)",
                "COUNT(*)",
                "COUNT(%s)",
                "COUNT(DISTINCT %s)",
                "SUM(%s)",
                "MAX(%s)"));
    int least = random.nextInt(3);
    Map<Optional<Object>, List<Map<String, Object>>> groups =
        from.rows().stream()
            .collect(Collectors.groupingBy(row -> Optional.ofNullable(key.of(row))));
    List<List<Object>> rows = new ArrayList<>();
    groups.forEach(
        (value, group) -> {
          List<Long> values =
              group.stream().map(row -> (Long) x.of(row)).filter(Objects::nonNull).toList();
          Object result =
              switch (aggregate) {
                case "COUNT(*)" -> (long) group.size();
                case "COUNT(%s)" -> (long) values.size();
                case "SUM(%s)" -> values.stream().reduce(Long::sum).orElse(null);
                case "MAX(%s)" -> values.stream().reduce(Long::max).orElse(null);
                default -> values.stream().distinct().count();
              };
          List<Object> row = new ArrayList<>(Arrays.asList(result, value.orElse(null)));
          if (z != null) {
            OptionalDouble mean =
                group.stream()
                    .map(z::of)
                    .filter(Objects::nonNull)
                    .mapToDouble(Double.class::cast)
                    .average();
            row.add(mean.isPresent() ? mean.getAsDouble() : null);
          }
          if (group.size() > least) {
            rows.add(row);
          }
        });
    return new Asked(
        select
            + aggregate.formatted(x.text())
            + " AS x, "
            + key.text()
            + " AS y"
            + (z == null ? "" : ", AVG(" + z.text() + ")")
            + " FROM "
            + from.text()
            + " GROUP BY "
            + (random.nextBoolean() ? "y" : key.text())
            + (least == 0 ? "" : " HAVING COUNT(*) > " + least),
        rows,
        false);
  }

  private From filtered(From from) {
    if (random.nextInt(5) == 0) {
      return from;
    }
    Sample test =
        random.nextInt(4) == 0
            ? subquery(from.aliases())
            : scalars.condition(from.aliases(), random.nextInt(3));
    Sample where =
        random.nextInt(4) == 0
            ? RandomScalars.junction(
                random.nextBoolean(), test, scalars.condition(from.aliases(), 0))
            : test;
    return new From(
        from.text() + " WHERE " + where.text(),
        from.aliases(),
        from.rows().stream().filter(where::holds).toList());
  }

  private Sample subquery(List<Alias> outer) {
    From inner = table();
    Sample test =
        random.nextBoolean()
            ? link(survey.pick(outer), inner.aliases().get(0), false)
            : scalars.condition(inner.aliases(), 0);
    Function<Map<String, Object>, List<Map<String, Object>>> rows =
        row -> inner.rows().stream().map(other -> joined(row, other)).filter(test::holds).toList();
    String rest = " FROM " + inner.text() + " WHERE " + test.text() + ")";
    Sample ours = scalars.integer(outer, 0);
    Sample theirs = scalars.integer(inner.aliases(), 0);
    Sample result =
        switch (random.nextInt(3)) {
          case 0 -> new Sample("EXISTS (SELECT 1" + rest, row -> !rows.apply(row).isEmpty());
          case 1 ->
              RandomScalars.equal(
                  ours,
                  new Sample(
                      "(SELECT MIN(" + theirs.text() + ")" + rest,
                      row ->
                          rows.apply(row).stream()
                              .map(theirs::of)
                              .filter(Objects::nonNull)
                              .min(Values::compare)
                              .orElse(null)));
          default ->
              new Sample(
                  ours.text() + " IN (SELECT " + theirs.text() + rest,
                  row -> {
                    List<Object> tests =
                        rows.apply(row).stream()
                            .map(RandomScalars.equal(ours, theirs)::of)
                            .toList();
                    return tests.contains(true)
                        ? Boolean.TRUE
                        : tests.stream().anyMatch(Objects::isNull) ? null : Boolean.FALSE;
                  });
        };
    return random.nextInt(3) == 0 ? RandomScalars.not(result) : result;
  }

  private From joins() {
    From whole = table();
    for (int more = random.nextInt(5) / 2; more > 0; more--) {
      From left = whole;
      From right = table();
      String kind =
          survey.pick(List.of("", "", "", "INNER ", "LEFT ", "LEFT OUTER ", "RIGHT ", "FULL "));
      List<Alias> both = Stream.concat(left.aliases().stream(), right.aliases().stream()).toList();
      Sample link =
          link(survey.pick(left.aliases()), right.aliases().get(0), kind.startsWith("FULL"));
      Sample on =
          random.nextInt(3) == 0
              ? RandomScalars.junction(false, link, scalars.condition(both, 0))
              : link;
      List<Map<String, Object>> rows = new ArrayList<>();
      left.rows()
          .forEach(
              a ->
                  right.rows().stream()
                      .map(b -> joined(a, b))
                      .filter(on::holds)
                      .forEach(rows::add));
      if (kind.startsWith("LEFT") || kind.startsWith("FULL")) {
        left.rows().stream()
            .filter(a -> right.rows().stream().noneMatch(b -> on.holds(joined(a, b))))
            .forEach(rows::add);
      }
      if (kind.startsWith("RIGHT") || kind.startsWith("FULL")) {
        right.rows().stream()
            .filter(b -> left.rows().stream().noneMatch(a -> on.holds(joined(a, b))))
            .forEach(rows::add);
      }
      whole =
          new From(
              left.text() + " " + kind + "JOIN " + right.text() + " ON " + on.text(), both, rows);
    }
    return whole;
  }

  /**
   * Relates two tables in time, on the sky, by their own keys with or without the governor, or by
   * any integers.
   */
  private Sample link(Alias a, Alias b, boolean needsEquality) {
    if (!needsEquality
        && a.table().name().equals("visit")
        && random.nextBoolean()
        && (b.isList() || b.table().equals(a.table()))) {
      Sample time =
          b.isList()
              ? RandomScalars.strict(
                  "(%s + %s)",
                  b.column("n"),
                  RandomScalars.constant(TapSurvey.FIRST_MJD),
                  (x, y) -> (Long) x + (Double) y)
              : b.column("t_min");
      Sample ours = a.column(survey.pick(List.of("t_min", "t_mid", "t_max")));
      return random.nextBoolean() ? scalars.compare(ours, time) : scalars.compare(time, ours);
    }
    if (!needsEquality && random.nextBoolean()) {
      return random.nextBoolean() ? scalars.sky(a, b) : scalars.sky(b, a);
    }
    Alias parent = b.table().name().equals("visit") || b.table().name().equals("tract") ? b : a;
    Alias child = parent.equals(a) ? b : a;
    if (!child.table().integers().contains(parent.table().name())) {
      return RandomScalars.equal(scalars.integer(List.of(a), 0), scalars.integer(List.of(b), 0));
    }
    Sample key = RandomScalars.equal(parent.column("id"), child.column(parent.table().name()));
    String governor = parent.table().name().equals("visit") ? "instrument" : "skymap";
    return random.nextBoolean()
        ? key
        : RandomScalars.junction(
            false, key, RandomScalars.equal(a.column(governor), b.column(governor)));
  }

  /** Returns a table, which may be behind a subquery or a common table. */
  private From table() {
    Alias alias = new Alias("t" + aliases++, survey.pick(TABLES));
    String name =
        (alias.isList() ? "TAP_UPLOAD." : "registry.")
            + alias.table().name()
            + " AS "
            + alias.name();
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Map<String, Object> stored : survey.rows.get(alias.table().name())) {
      Map<String, Object> row = new HashMap<>();
      stored.forEach((column, value) -> row.put(alias.name() + "." + column, value));
      rows.add(row);
    }
    if (random.nextInt(5) > 0) {
      return new From(name, List.of(alias), rows);
    }
    Sample test = scalars.condition(List.of(alias), 0);
    String query =
        "(SELECT "
            + (random.nextBoolean() ? "TOP 99 " : "")
            + "* FROM "
            + name
            + " WHERE "
            + test.text()
            + ")";
    if (random.nextBoolean()) {
      commonTables.add("w" + alias.name() + " AS " + query);
      query = "w" + alias.name();
    }
    return new From(
        query + " " + alias.name(), List.of(alias), rows.stream().filter(test::holds).toList());
  }

  private static Map<String, Object> joined(Map<String, Object> a, Map<String, Object> b) {
    Map<String, Object> both = new HashMap<>(a);
    both.putAll(b);
    return both;
  }
}

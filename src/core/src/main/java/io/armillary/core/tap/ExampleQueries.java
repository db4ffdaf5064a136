package io.armillary.core.tap;

import static io.armillary.core.tap.ElementColumns.written;

import io.armillary.core.tap.PublishedTable.Part;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes queries to learn from, out of a universe's topology and a few of a registry's records. */
public final class ExampleQueries {
  /** A query, with the names of the tables that it reads. */
  public record NamedQuery(String name, String adql, List<String> tables) {}

  private final List<PublishedTable> tables;
  private final Map<String, ElementColumns> elements;
  private final Function<String, List<Double>> firstRow;
  private final List<NamedQuery> examples = new ArrayList<>();

  private ExampleQueries(List<PublishedTable> tables, Function<String, List<Double>> firstRow) {
    this.tables = tables;
    this.elements = ElementColumns.of(tables);
    this.firstRow = firstRow;
  }

  /**
   * Returns the examples for some tables.
   *
   * @param firstRow runs a query, and gives the numbers of its first row, or none if it has no row
   */
  public static List<NamedQuery> of(
      List<PublishedTable> tables, Function<String, List<Double>> firstRow) {
    return new ExampleQueries(tables, firstRow).make();
  }

  private List<NamedQuery> make() {
    List<ElementColumns> spatial =
        elements.values().stream().filter(each -> each.element().spatial().isPresent()).toList();
    Optional<ElementColumns> observed =
        Stream.concat(
                spatial.stream().filter(each -> each.element().temporal().isPresent()),
                spatial.stream())
            .findFirst();
    observed.ifPresent(each -> onSky(each, spatial));
    Stream.concat(observed.stream(), elements.values().stream())
        .filter(each -> each.element().temporal().isPresent())
        .findFirst()
        .ifPresent(this::inTime);
    if (examples.isEmpty()) {
      elements.values().stream()
          .limit(1)
          .forEach(
              each ->
                  add(
                      "Some records of " + each.table().name(),
                      "SELECT TOP 100 *\nFROM " + each.table().written(),
                      each));
    }
    examples.add(
        new NamedQuery(
            "The tables",
            "SELECT table_name, description\nFROM TAP_SCHEMA.tables\nORDER BY table_index",
            List.of("TAP_SCHEMA.tables")));
    return examples;
  }

  private void onSky(ElementColumns observed, List<ElementColumns> spatial) {
    String name = observed.table().name();
    String from = "\nFROM " + observed.table().written();
    String centre = written(observed.region(Part.RA)) + ", " + written(observed.region(Part.DEC));
    List<Double> found =
        firstRow.apply(
            "SELECT TOP 1 "
                + centre
                + from
                + " WHERE "
                + written(observed.region(Part.WHOLE))
                + " IS NOT NULL");
    String place =
        found.isEmpty() ? "180, 0" : decimals(found.get(0)) + ", " + decimals(found.get(1));
    String point = "POINT('ICRS', " + place + ")";
    String cone = "CIRCLE('ICRS', " + place + ", 1)";
    add(
        "Each " + name + " with its centre in a cone",
        "SELECT "
            + keys("", observed)
            + ", "
            + centre
            + from
            + "\nWHERE CONTAINS(POINT('ICRS', "
            + centre
            + "), "
            + cone
            + ") = 1",
        observed);
    depth(observed, from + covering(point, written(observed.region(Part.WHOLE))));

    for (ElementColumns other : spatial) {
      if (other.element().spatial().orElseThrow().members().get(0).equals(other.table().name())) {
        if (other.element().spatial().equals(observed.element().spatial())) {
          inDetail(observed, other, point);
        } else {
          overlaps(observed, other, point);
        }
      }
    }
    for (PublishedTable table : tables) {
      if (table.schema().equals(ObservationModel.SCHEMA)) {
        examples.add(
            new NamedQuery(
                "Observations of a point in " + table.written(),
                "SELECT obs_id, instrument_name, t_min, t_exptime, em_min, em_max, s_region\nFROM "
                    + table.written()
                    + covering(point, "s_region"),
                List.of(table.written())));
      }
    }
  }

  /** Asks about the finest element of the observations' own family. */
  private void inDetail(ElementColumns observed, ElementColumns finest, String point) {
    String region = written(finest.region(Part.WHOLE));
    add(
        "Each " + finest.table().name() + " that covers a point",
        "SELECT "
            + keys("", finest)
            + ", "
            + region
            + "\nFROM "
            + finest.table().written()
            + covering(point, region),
        finest);
    if (!finest.equals(observed)
        && finest.element().required().contains(observed.element())
        && observed.element().temporal().isPresent()) {
      String time = written(observed.time(Part.MIDDLE));
      add(
          "When a point was observed",
          "SELECT "
              + keys("b.", finest)
              + ", a."
              + time
              + ", b."
              + region
              + join(observed, finest)
              + finest.joinTo("b", observed, "a")
              + covering(point, "b." + region)
              + "\nORDER BY "
              + time,
          observed,
          finest);
    }
  }

  /** Joins the observations to the finest element of another family. */
  private void overlaps(ElementColumns observed, ElementColumns other, String point) {
    String ours = written("a", observed.region(Part.WHOLE));
    String theirs = written("b", other.region(Part.WHOLE));
    add(
        "Each "
            + other.table().name()
            + " that overlaps a "
            + observed.table().name()
            + " at a point",
        "SELECT "
            + keys("a.", observed)
            + ", "
            + keys("b.", other)
            + ", "
            + theirs
            + join(observed, other)
            + "INTERSECTS("
            + ours
            + ", "
            + theirs
            + ") = 1"
            + covering(point, ours),
        observed,
        other);
  }

  private static String join(ElementColumns a, ElementColumns b) {
    return "\nFROM " + a.table().written() + " AS a\nJOIN " + b.table().written() + " AS b\n  ON ";
  }

  private static String covering(String point, String region) {
    return "\nWHERE CONTAINS(" + point + ", " + region + ") = 1";
  }

  /**
   * Counts by the dimension that others imply, as filters do their band, and sums the first
   * duration.
   */
  private void depth(ElementColumns observed, String rest) {
    String seconds =
        observed.table().columns().stream()
            .filter(column -> "s".equals(column.info().unit()))
            .findFirst()
            .map(column -> ", SUM(" + written(column) + ") AS seconds")
            .orElse("");
    observed.element().minimalGroup().implied().stream()
        .min(Comparator.comparing(dimension -> dimension.viewOf().isEmpty()))
        .ifPresent(
            by -> {
              String key = written(observed.key(by));
              add(
                  "Depth by " + by.name() + " at a point",
                  "SELECT "
                      + key
                      + ", COUNT(*) AS n"
                      + seconds
                      + rest
                      + "\nGROUP BY "
                      + key
                      + "\nORDER BY "
                      + key,
                  observed);
            });
  }

  private void inTime(ElementColumns timed) {
    String time = written(timed.time(Part.MIDDLE));
    String from = "\nFROM " + timed.table().written();
    List<Double> found =
        firstRow.apply("SELECT TOP 1 " + time + from + " WHERE " + time + " IS NOT NULL");
    long day = found.isEmpty() ? 60_000 : (long) Math.floor(found.get(0));
    add(
        "Each " + timed.table().name() + " in a range of MJD",
        "SELECT "
            + keys("", timed)
            + ", "
            + time
            + (timed.element().spatial().isPresent()
                ? ", " + written(timed.region(Part.WHOLE))
                : "")
            + from
            + "\nWHERE "
            + time
            + " BETWEEN "
            + day
            + " AND "
            + (day + 1)
            + "\nORDER BY "
            + time,
        timed);
  }

  private void add(String name, String adql, ElementColumns... read) {
    examples.add(
        new NamedQuery(name, adql, Stream.of(read).map(each -> each.table().written()).toList()));
  }

  /** Returns the items of an element's keys, each under its dimension's name. */
  private static String keys(String prefix, ElementColumns element) {
    return element.element().required().stream()
        .map(
            key ->
                prefix
                    + written(element.key(key))
                    + (element.key(key).info().name().equals(key.name())
                        ? ""
                        : " AS " + AdqlNames.written(key.name())))
        .collect(Collectors.joining(", "));
  }

  private static String decimals(double degrees) {
    return String.format(Locale.ROOT, "%.3f", degrees);
  }
}

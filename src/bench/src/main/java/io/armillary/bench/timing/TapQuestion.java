package io.armillary.bench.timing;

import io.armillary.api.value.SkyPoint;
import io.armillary.bench.survey.Visit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One question as ADQL, and as a request to {@code /query}.
 *
 * @param list the CSV of the table that it uploads, or nothing
 * @param sameRows whether both give the same number of rows, as they do unless ADQL says what
 *     {@code /query} cannot
 */
record TapQuestion(String adql, String list, Map<String, ?> request, boolean sameRows) {
  private static final String REGIONS = "registry.visit_detector_region AS d";
  private static final String OURS = " WHERE d.instrument = '" + Workload.INSTRUMENT + "' AND ";

  static TapQuestion point(SkyPoint at) {
    return new TapQuestion(
        "SELECT * FROM "
            + REGIONS
            + OURS
            + "CONTAINS(POINT('ICRS', "
            + place(at)
            + "), s_region) = 1",
        "",
        records(Question.point(at)),
        true);
  }

  /** The request finds the regions that touch the cone, which are a few more. */
  static TapQuestion coneOnCentres(SkyPoint at) {
    return new TapQuestion(
        "SELECT * FROM "
            + REGIONS
            + OURS
            + "CONTAINS(POINT('ICRS', s_ra, s_dec), "
            + circle(at)
            + ") = 1",
        "",
        records(Question.cone(at)),
        false);
  }

  static TapQuestion night(Visit visit) {
    long mjd = visit.night().toEpochDay() + 40_587;
    return new TapQuestion(
        "SELECT * FROM registry.visit AS d"
            + OURS
            + "t_max > "
            + (mjd + 0.5)
            + " AND t_min < "
            + (mjd + 1.5),
        "",
        Map.of(
            "records",
            "visit",
            "where",
            "instrument = '"
                + Workload.INSTRUMENT
                + "' AND visit.timespan OVERLAPS (T'"
                + (mjd + 0.5)
                + "', T'"
                + (mjd + 1.5)
                + "')"),
        true);
  }

  static TapQuestion visitsAndDetectors(SkyPoint at) {
    return new TapQuestion(
        "SELECT v.id, d.detector, v.band, v.exposure_time FROM registry.visit AS v JOIN "
            + REGIONS
            + " ON d.instrument = v.instrument AND d.visit = v.id"
            + OURS
            + touches(at),
        "",
        showing(Question.cone(at), "visit", "detector", "band", "visit.exposure_time"),
        true);
  }

  /** The request lists the bands, and leaves the counting to its reader. */
  static TapQuestion countsByBand(SkyPoint at) {
    return new TapQuestion(
        "SELECT band, COUNT(*) FROM " + REGIONS + OURS + touches(at) + " GROUP BY band",
        "",
        showing(Question.cone(at), "band"),
        false);
  }

  static TapQuestion skyJoin(Visit visit) {
    return new TapQuestion(
        "SELECT d.visit, d.detector, p.tract, p.id FROM "
            + REGIONS
            + " JOIN registry.patch AS p ON INTERSECTS(d.s_region, p.s_region) = 1"
            + OURS
            + "p.skymap = '"
            + Workload.SKY_MAP
            + "' AND d.visit = "
            + visit.id(),
        "",
        showing(Question.visit(visit), "visit", "detector", "tract", "patch"),
        true);
  }

  static TapQuestion upload(List<SkyPoint> points) {
    String list =
        IntStream.range(0, points.size())
            .mapToObj(i -> "p" + i + "," + points.get(i).ra() + "," + points.get(i).dec())
            .collect(Collectors.joining("\n", "name,ra,dec\n", "\n"));
    return new TapQuestion(
        "SELECT u.name, d.visit, d.detector FROM TAP_UPLOAD.list AS u, "
            + REGIONS
            + OURS
            + "CONTAINS(POINT(u.ra, u.dec), d.s_region) = 1",
        list,
        showing(Question.crossMatch(points), "visit", "detector"),
        true);
  }

  private static String place(SkyPoint at) {
    return at.ra() + ", " + at.dec();
  }

  private static String circle(SkyPoint at) {
    return "CIRCLE('ICRS', " + place(at) + ", 1)";
  }

  private static String touches(SkyPoint at) {
    return "INTERSECTS(d.s_region, " + circle(at) + ") = 1";
  }

  private static Map<String, ?> records(Question question) {
    return Map.of(
        "records",
        "visit_detector_region",
        "where",
        Objects.requireNonNull(question.request().get("where")));
  }

  private static Map<String, ?> showing(Question question, String... fields) {
    return Question.with(question.request(), Map.of("fields", List.of(fields)));
  }
}

package io.armillary.bench.timing;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.value.SkyPoint;
import io.armillary.bench.survey.SkyMap;
import io.armillary.bench.survey.Visit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One question, as a request and as hand-written SQL.
 *
 * @param sql a template for a {@link SqlDialect}, or empty if the question has no baseline
 */
record Question(String route, Map<String, ?> request, String sql, List<Object> parameters) {
  private static final String DETECTORS = "SELECT d.visit, d.detector FROM detector_region d ";
  private static final String PAIRS =
      "SELECT d.visit, d.detector, p.tract, p.patch FROM detector_region d JOIN patch_region p ON {join} WHERE ";
  private static final String OUR_INSTRUMENT = "instrument = '" + Workload.INSTRUMENT + "'";
  private static final String OUR_GOVERNORS =
      OUR_INSTRUMENT + " AND skymap = '" + Workload.SKY_MAP + "'";

  private Question(Map<String, ?> request, String sql, Object... parameters) {
    this("query", request, sql, List.of(parameters));
  }

  static Question point(SkyPoint at) {
    return new Question(
        detectors("POINT(" + at.ra() + ", " + at.dec() + ")"),
        DETECTORS + "WHERE {point}",
        at.ra(),
        at.dec());
  }

  static Question cone(SkyPoint at) {
    return new Question(detectors(circle(at)), DETECTORS + "WHERE {cone}", at.ra(), at.dec());
  }

  static Question coneOfNight(SkyPoint at, long night) {
    return new Question(
        detectors(circle(at) + " AND day_obs = " + night),
        DETECTORS + "JOIN visit v ON v.id = d.visit WHERE {cone} AND v.day_obs = ?",
        at.ra(),
        at.dec(),
        night);
  }

  static Question lastTen(SkyPoint at) {
    return new Question(
        with(detectors(circle(at)), Map.of("order_by", List.of("-visit", "detector"), "limit", 10)),
        DETECTORS + "WHERE {cone} ORDER BY d.visit DESC, d.detector LIMIT 10",
        at.ra(),
        at.dec());
  }

  static Question visit(Visit visit) {
    return new Question(pairs("visit = " + visit.id()), PAIRS + "d.visit = ?", visit.id());
  }

  static Question tract(SkyMap.Tract tract) {
    return new Question(pairs("tract = " + tract.id()), PAIRS + "p.tract = ?", tract.id());
  }

  static Question visits(List<Visit> visits) {
    long first = visits.get(0).id();
    long last = visits.get(visits.size() - 1).id();
    return new Question(
        pairs("visit IN (" + first + ".." + last + ")"),
        PAIRS + "d.visit BETWEEN ? AND ?",
        first,
        last);
  }

  static Question crossMatch(List<SkyPoint> points) {
    List<Map<String, Object>> positions =
        IntStream.range(0, points.size())
            .mapToObj(
                i ->
                    Map.<String, Object>of(
                        "name", "p" + i, "ra", points.get(i).ra(), "dec", points.get(i).dec()))
            .toList();
    return new Question(
        Map.of(
            "dimensions",
            List.of("visit", "detector"),
            "where",
            OUR_INSTRUMENT,
            "positions",
            positions),
        "SELECT at.n, d.visit, d.detector FROM unnest(?, ?) WITH ORDINALITY at(ra, dec, n) JOIN detector_region d ON {position}",
        points.stream().mapToDouble(SkyPoint::ra).toArray(),
        points.stream().mapToDouble(SkyPoint::dec).toArray());
  }

  /** Asks a route of coverage about all visits. */
  static Question coverage(String route, int order) {
    return new Question(
        route, Map.of("records", "visit", "where", OUR_INSTRUMENT, "order", order), "", List.of());
  }

  static Question patchesOfBand(char band) {
    return new Question(
        Map.of(
            "dimensions",
            List.of("patch"),
            "where",
            OUR_GOVERNORS
                + " AND band = '"
                + band
                + "' AND visit_detector_region.region OVERLAPS patch.region"),
        "");
  }

  static Question firstPage(long firstNight, long lastNight) {
    return new Question(
        with(
            pairs("day_obs IN (" + firstNight + ".." + lastNight + ")"),
            Map.of("cursor", "", "limit", 100)),
        "");
  }

  /** Returns a question that reads only what the record caches hold of the governors. */
  static Question governors() {
    return new Question(
        Map.of("dimensions", List.of("instrument", "skymap"), "where", OUR_GOVERNORS), "");
  }

  private static String circle(SkyPoint at) {
    return "CIRCLE(" + at.ra() + ", " + at.dec() + ", 1)";
  }

  private static Map<String, ?> detectors(String region) {
    return Map.of(
        "dimensions",
        List.of("visit", "detector"),
        "where",
        OUR_INSTRUMENT + " AND visit_detector_region.region OVERLAPS " + region);
  }

  private static Map<String, ?> pairs(String condition) {
    return Map.of(
        "dimensions",
        List.of("visit", "detector", "patch"),
        "where",
        OUR_GOVERNORS + " AND " + condition);
  }

  static Map<String, ?> with(Map<String, ?> request, Map<String, ?> more) {
    return ImmutableMap.<String, Object>builder().putAll(request).putAll(more).buildOrThrow();
  }
}

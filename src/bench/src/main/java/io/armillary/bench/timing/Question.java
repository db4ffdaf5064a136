package io.armillary.bench.timing;

import io.armillary.api.value.SkyPoint;
import io.armillary.bench.survey.SkyMap;
import io.armillary.bench.survey.Visit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One question, as the body of a request and as hand-written PostGIS. */
record Question(Map<String, ?> request, String sql, List<Object> parameters) {
  /** PostGIS's sphere, on which one degree is this long. */
  private static final double METRES_PER_DEGREE = Math.toRadians(6_371_008.77141506);

  private static final String DETECTORS =
      "SELECT d.visit, d.detector FROM detector_region d WHERE ";
  private static final String POINT = "ST_Point(?, ?)::geography";
  private static final String PAIRS =
      "SELECT d.visit, d.detector, p.tract, p.patch FROM detector_region d JOIN patch_region p ON ST_Intersects(d.area, p.area) WHERE ";
  private static final String OUR_INSTRUMENT = "instrument = '" + Workload.INSTRUMENT + "'";

  static Question point(SkyPoint at) {
    return new Question(
        detectors("POINT(" + at.ra() + ", " + at.dec() + ")"),
        DETECTORS + "ST_Intersects(d.area, " + POINT + ")",
        List.of(at.ra(), at.dec()));
  }

  static Question cone(SkyPoint at) {
    return new Question(
        detectors("CIRCLE(" + at.ra() + ", " + at.dec() + ", 1)"),
        DETECTORS + "ST_DWithin(d.area, " + POINT + ", ?, false)",
        List.of(at.ra(), at.dec(), METRES_PER_DEGREE));
  }

  static Question visit(Visit visit) {
    return new Question(pairs("visit = " + visit.id()), PAIRS + "d.visit = ?", List.of(visit.id()));
  }

  static Question tract(SkyMap.Tract tract) {
    return new Question(pairs("tract = " + tract.id()), PAIRS + "p.tract = ?", List.of(tract.id()));
  }

  static Question visits(List<Visit> visits) {
    long first = visits.get(0).id();
    long last = visits.get(visits.size() - 1).id();
    return new Question(
        pairs("visit IN (" + first + ".." + last + ")"),
        PAIRS + "d.visit BETWEEN ? AND ?",
        List.of(first, last));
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
        "SELECT at.n, d.visit, d.detector FROM unnest(?, ?) WITH ORDINALITY at(ra, dec, n) JOIN detector_region d ON ST_Intersects(d.area, ST_Point(at.ra, at.dec)::geography)",
        List.of(
            points.stream().mapToDouble(SkyPoint::ra).toArray(),
            points.stream().mapToDouble(SkyPoint::dec).toArray()));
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
        OUR_INSTRUMENT + " AND skymap = '" + Workload.SKY_MAP + "' AND " + condition);
  }
}

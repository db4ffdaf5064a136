package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.query.Query;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.query.Term;
import io.armillary.core.region.RegionText;
import io.armillary.core.universe.Descriptions;
import java.util.List;

/** The query language: parsed, bound to the standard universe, and evaluated. */
final class WhereTarget implements FuzzTarget {
  private static final Query VISITS =
      Query.forDataIds("visit", "detector", "patch")
          .bind("n", 7L)
          .bind("x", 0.5)
          .bind("s", "g")
          .bind("none", null)
          .bind("t", "2025-06-01T03:00:00")
          .bind("ids", List.of(1L, 2L, 3L))
          .bind("empty", List.of())
          .bind("sky", "CIRCLE 1 2 3")
          .bind("moc", new RegionText("3/1-5"));

  @Override
  public List<byte[]> seeds() {
    return FuzzTarget.utf8(
        "instrument = 'it''s' AND visit IN (1, 5..90:3, :ids, :empty) OR NOT band != :s",
        "-exposure_time * 2.5e0 / (detector % 3 + :n) BETWEEN :x AND 100",
        "visit.timespan OVERLAPS (T'2025-06-01T03:00:00/tai', NULL) AND visit.timespan.begin < :t",
        "visit.timespan.end IN (T'mjd/60000', T'60001.5') AND :t IN (visit.timespan)",
        "visit.region OVERLAPS CIRCLE(1, 2, 3) OR patch.region OVERLAPS POLYGON(0, 0, 2, 0, 1, 1)",
        "visit_detector_region.region OVERLAPS BOX(0, 0, 2, 1) AND tract.region OVERLAPS POINT(1, -1)",
        "visit.region OVERLAPS REGION('UNION ICRS (CIRCLE 1 2 3)') AND patch.region OVERLAPS MOC('3/1-5')",
        "visit.region OVERLAPS :sky OR visit.region OVERLAPS :moc OR visit.region OVERLAPS patch.region",
        "target_name LIKE 'a_%' AND GLOB(physical_filter, 's*?\\*') AND azimuth IS NOT NULL",
        "skymap.hash = '00ff' AND exposure.can_see_sky = true AND :none = NULL");
  }

  @Override
  public String dictionary() {
    return "OR AND NOT IN BETWEEN LIKE IS NULL OVERLAPS GLOB( POINT( CIRCLE( BOX( POLYGON( REGION( MOC( T' ' ( ) , "
        + ".. : <= <> != % :n :x :s :t :none :ids :empty :sky :moc .begin .end .region .timespan true healpix5 "
        + "9223372036854775807 -9223372036854775808 1e308 1e-320 "
        + String.join(" ", Descriptions.names(UNIVERSE.elements()));
  }

  @Override
  public void read(byte[] input) {
    BoundQuery query = BoundQuery.of(Request.of(VISITS.where(new String(input, UTF_8))), UNIVERSE);
    AutomaticJoins.of(query);
    for (Term condition : query.conditions()) {
      FuzzTarget.surely(condition::toString);
      SampleRecords.evaluate(condition);
    }
  }
}

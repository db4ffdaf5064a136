package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.core.adql.AdqlLexer;
import io.armillary.core.adql.BoundAdql;
import io.armillary.core.notice.Notices;
import io.armillary.core.tap.ObservationMapping;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import io.armillary.core.tap.TapSchema;
import io.armillary.core.tap.UploadedTables;
import io.armillary.core.text.TextSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** ADQL: parsed, and bound to the standard tables, a view and an upload. */
final class AdqlTarget implements FuzzTarget {
  private final List<PublishedTable> tables;

  AdqlTarget() {
    List<PublishedTable> own = new ArrayList<>(RegistryTables.of(UNIVERSE));
    own.addAll(ObservationMapping.read(TextSource.of(UniversesTarget.MAPPING)).views(own));
    tables = new ArrayList<>(TapSchema.describing(own));
    tables.add(
        new UploadedTables(new Notices())
            .read("t", TextSource.of("name,ra,dec\nM87,187.7,12.4\n")));
  }

  @Override
  public List<byte[]> seeds() {
    return FuzzTarget.utf8(
        "SELECT DISTINCT TOP 5 v.*, -id * 2.5 AS x FROM registry.visit v WHERE id NOT IN (1, 2) ORDER BY x DESC OFFSET 1;",
        "SELECT band, COUNT(*), AVG(exposure_time) FROM visit GROUP BY band HAVING MAX(id) BETWEEN 1 AND 9 ORDER BY 2",
        "SELECT t.name FROM TAP_UPLOAD.t JOIN visit ON 1 = CONTAINS(POINT('ICRS', t.ra, t.dec), s_region)",
        "SELECT * FROM patch NATURAL LEFT JOIN (SELECT skymap FROM tract) a FULL JOIN tract USING (skymap)",
        "WITH a(n) AS (SELECT id FROM visit) SELECT n FROM a UNION ALL (SELECT 1.5 FROM a EXCEPT SELECT id FROM tract)",
        "SELECT CASE id WHEN 1 THEN 'a' 'b' ELSE LOWER(name) || 'c' END, CAST(id AS VARCHAR(3)) FROM visit",
        "SELECT id FROM visit v WHERE EXISTS (SELECT 1 FROM tract WHERE INTERSECTS(v.s_region, s_region) = 1)",
        "SELECT DISTANCE(s_ra, s_dec, 1, 2), AREA(BOX(1, 2, 3, 4)), COORD1(CENTROID(POLYGON(0, 0, 2, 0, 1, 1))) FROM visit",
        "SELECT ROUND(1.25, 1), MOD(7, 2), POWER(2, 3), COALESCE(NULL, 1), CAST('1' AS BIGINT) FROM \"group\" -- why",
        "SELECT obs_id FROM ivoa.obscore WHERE 1 = INTERSECTS(s_region, REGION('CIRCLE ICRS 1 2 3')) AND obs_id ILIKE 'a%'",
        "SELECT (SELECT MIN(id) FROM visit) FROM TAP_SCHEMA.tables, band WHERE table_name IN (SELECT name FROM band)");
  }

  @Override
  public String dictionary() {
    return IntStream.rangeClosed(1, AdqlLexer.VOCABULARY.getMaxTokenType())
            .mapToObj(AdqlLexer.VOCABULARY::getLiteralName)
            .filter(Objects::nonNull)
            .map(literal -> literal.replace("'", ""))
            .collect(Collectors.joining(" "))
        + " ABS( CEILING( FLOOR( TRUNCATE( ROUND( SQRT( LOG( EXP( ATAN2( COT( PI() RAND( SUM( COUNT( COALESCE( UPPER("
        + " POINT( CIRCLE( BOX( POLYGON( REGION( COORD2( COORDSYS( DISTANCE( CONTAINS( IN_UNIT( SMALLINT REAL CHAR TIMESTAMP"
        + " s_region s_ra t_min visit_detector_region ivoa.obsplan 9223372036854775807 2147483648 1e308 1e-320 '' \"";
  }

  @Override
  public void read(byte[] input) {
    BoundAdql bound = BoundAdql.of(new String(input, UTF_8), tables);
    FuzzTarget.check(
        bound.query().types().size() == bound.columns().size(), "each column has a type");
  }
}

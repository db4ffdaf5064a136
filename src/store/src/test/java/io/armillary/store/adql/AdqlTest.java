package io.armillary.store.adql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.tap.PublishedTable;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Single queries and their answers: functions, names, errors and limits. */
@Tag("nodes")
class AdqlTest {
  private static final String ONE_ROW = " FROM registry.visit WHERE id = 0";
  private static final String ELL = "POLYGON(10, 0, 14, 0, 14, 1, 11, 1, 11, 4, 10, 4)";

  private static TapSurvey survey;

  @BeforeAll
  static void open() {
    survey = new TapSurvey(1, SkyPoint.of(0, 0), List.of("A"));
  }

  @AfterAll
  static void close() {
    survey.close();
  }

  /** A # is a zero that is read from a row, so that the expression is no constant. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "7 / (2 + #); 3",
        "-7.0 / (2 + #); -3.5",
        "1 / #; null",
        "MOD(-7, 3 + #); -1",
        "MOD(7.5, 2 + #); 1.5",
        "ROUND(2.5 + #); 3.0",
        "ROUND(-1.005 + #, 2); -1.01",
        "ROUND(1250 + #, -2); 1300",
        "TRUNCATE(-1.99 + #, 1); -1.9",
        "CEILING(-1.5 + #); -1.0",
        "POWER(-2 + #, 3); -8.0",
        "POWER(-2 + #, 0.5); null",
        "POWER(#, -1); null",
        "LOG(#); null",
        "0.4 * EXP(-745 + #); 0.0",
        "POWER(9 + #, -1000); 0.0",
        "1e-300 / (1e300 + #); 0.0",
        "1e-100 * (1e-100 + #) > 0; true",
        "NULLIF(#, 0); null",
        "'a\\' || # LIKE 'a\\_'; true",
        "'\\' LIKE CAST('\\' || # AS CHAR(1)); true",
        "CAST('1e-10' || # AS REAL); 1.0E-100",
        "LOG(EXP(2 + #)); 2.0",
        "EXP(-999 + #); 0.0",
        "ACOS(2 + #); null",
        "DEGREES(ASIN(1 + #)); 90.0",
        "ROUND(COT(PI() / (4 + #)), 9); 1.0",
        "DEGREES(ATAN2(#, -1)); 180.0",
        "COS(#) + TAN(#) + ATAN(#); 1.0",
        "RAND() BETWEEN # AND 1; true",
        "-9223372036854775808 + #; -9223372036854775808",
        "CAST(2.5 + # AS INTEGER); 2",
        "CAST(' 12' || # AS BIGINT); 120",
        "CAST('x' || # AS INTEGER); null",
        "CAST('1.5e' || # AS DOUBLE PRECISION); 1.5",
        "CAST(1e20 + # AS VARCHAR); 1e+20",
        "(30.0 + #) || 's'; 30s",
        "(0.00001 + #) || ''; 1e-05",
        "CAST('🔭ab' || # AS VARCHAR(2)); 🔭a",
        "LOWER('ÉA' || #); Éa0",
        "'it''s' 'x' || #; it'sx0",
        "URL_ENCODE('a b&é' || #); a%20b%26%C3%A90",
        "# IN (1, NULL); null",
        "# NOT IN (1, 2); true",
        "CASE # WHEN 1 THEN 'a' WHEN 0 THEN 'b' END; b",
        "COALESCE(NULL, #, 2.5); 0.0",
        "(# = 0) = 1; true",
        "POINT(10 + #, 20); [10.0, 20.0]",
        "CIRCLE('ICRS', POINT(10, 20), 1 + #); [10.0, 20.0, 1.0]",
        "POINT(NULL, 1 + #, 2); [1.0, 2.0]",
        "COORD2(POINT(10, 20 + #)); 20.0",
        "COORDSYS(POINT(#, 1)); ICRS",
        "ROUND(DISTANCE(359, #, 1, 0), 9); 2.0",
        "ROUND(DISTANCE(POINT(#, 89), POINT(180, 89)), 9); 2.0",
        "DISTANCE(0, 95 + #, 1, 0); null",
        "ROUND(AREA(CIRCLE(0, 0, 180 + #))); 41253.0",
        "ROUND(AREA(POLYGON(#, 0, 90, 0, 0, 90))); 5157.0",
        "ROUND(AREA(" + ELL + ") + #, 1); 7.0",
        "ROUND(AREA(BOX(10, 60 + #, 2, 1)), 2); 2.0",
        "ROUND(COORD1(CENTROID(" + ELL + ")) + #, 2); 11.36",
        "CONTAINS(POINT(13 + #, 3), " + ELL + "); 0",
        "CONTAINS(POINT(10.5 + #, 3), " + ELL + "); 1",
        "CONTAINS(CIRCLE(10.5 + #, 0.5, 0.45), " + ELL + "); 1",
        "CONTAINS(CIRCLE(10.7 + #, 0.7, 0.5), " + ELL + "); 0",
        "CONTAINS(BOX(12 + #, 0.5, 3.5, 0.8), " + ELL + "); 1",
        "CONTAINS(POLYGON(10.5 + #, 0.5, 13, 0.5, 10.5, 3), " + ELL + "); 0",
        "CONTAINS(" + ELL + ", CIRCLE(12 + #, 2, 2.9)); 1",
        "CONTAINS(" + ELL + ", CIRCLE(12 + #, 2, 2.7)); 0",
        "INTERSECTS(REGION('CIRCLE ICRS 0 0 1'), BOX(1.4 + #, 0, 1, 1)); 1",
        "COALESCE(REGION('CIRCLE 0 0 1'), POINT(#, 0)); CIRCLE ICRS 0.0 0.0 1.0"
      })
  void expressionHasOneValueAsAConstantInJavaAndInSql(String expression, String value) {
    String ofRow = "SELECT " + expression.replace("#", "id") + ONE_ROW;
    for (String query :
        List.of(
            "SELECT " + expression.replace("#", "0") + ONE_ROW,
            ofRow,
            ofRow + " UNION ALL " + ofRow)) {
      Object found = survey.ask(query).get(0).get(0);
      assertThat(
              found instanceof double[] numbers ? Arrays.toString(numbers) : String.valueOf(found))
          .as(query)
          .isEqualTo(value);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SELECT exposuretime FROM registry.visit | line 1, column 8: there is no column 'exposuretime'. Did you mean exposure_time?",
        "SELECT v.bnad FROM visit v | column 10: v has no column 'bnad'. Did you mean band?",
        "SELECT * FROM registry.vist | column 15: there is no table 'registry.vist'. Did you mean registry.visit?",
        "SELECT POINT(name, band) FROM visit | POINT takes a number, not text",
        "SELECT DISTANCE(s_region, POINT(1, 2)) FROM visit | takes two points",
        "SELECT * FROM tract NATURAL JOIN patch | both tables have s_region",
        "SELECT CAST(t_min AS TIMESTAMP) FROM visit | not 'TIMESTAMP'",
        "SELECT visit FROM visit | Did you mean id?",
        "SELECT * FROM pg_catalog.pg_authid | there is no table",
        "SELECT pg_sleep(9) FROM visit | there is no function 'PG_SLEEP'",
        "SELECT DISTANSE(1, 2, 3, 4) FROM visit | Did you mean DISTANCE?",
        "SELECT * FORM visit | column 10: 'FORM' is not expected here. Did you mean FROM?",
        "SELECT * FROM visit WHER id = 1 | Did you mean WHERE?",
        "SELECT * FROM visit LIMIT 5 | write SELECT TOP",
        "SELECT group FROM exposure | in double quotes",
        "DELETE FROM visit | starts with SELECT or WITH",
        "SELECT 1 FROM visit; DROP TABLE visit | column 22: 'DROP' is not expected",
        "SELECT 'a FROM visit | never closed",
        "SELECT id FROM visit, tract | write visit.id or tract.id",
        "SELECT * FROM visit WHERE band = \"r\" | Text goes in single quotes",
        "SELECT band, id FROM visit GROUP BY band | column 14: id has several values",
        "SELECT * FROM visit WHERE COUNT(*) > 1 | only in SELECT, HAVING",
        "SELECT * FROM visit WHERE t_min > '2025-01-01' | a time is an MJD",
        "SELECT * FROM visit WHERE CONTAINS(POINT(1, 2), s_region) | add = 1",
        "SELECT POINT('GALACTIC', 1, 2) FROM visit | is 'ICRS'",
        "SELECT CIRCLE(1, 95, 1) FROM visit | from -90 to 90",
        "SELECT id FROM visit UNION SELECT band FROM visit | an integer on one side",
        "SELECT * FROM visit ORDER BY s_region | cannot be ordered",
        "SELECT (SELECT id FROM visit) FROM tract | gives several rows",
        "SELECT (SELECT id FROM visit v WHERE v.id >= t.id) FROM tract t | gives several rows",
        "SELECT 9223372036854775807 + id FROM visit | 64 bits",
        "SELECT SUM(9223372036854775807 + id) FROM visit | 64 bits",
        "SELECT 1 FROM visit v FULL JOIN tract t ON v.id < t.id | FULL JOIN needs an equality"
      })
  void badQueryNamesItsFault(String query, String fault) {
    assertThatThrownBy(() -> survey.ask(query))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining(fault);
  }

  @Test
  void rowThatMakesNoShapeMatchesNothing() {
    assertThat(
            survey.ask(
                "SELECT CONTAINS(POINT(0, 90 + id), BOX(0, 89.9, 1, 1)) FROM visit WHERE id < 2 ORDER BY id"))
        .containsExactly(List.of(1L), Arrays.asList((Object) null));
  }

  @Test
  void errorCountsLinesAndColumns() {
    assertThatThrownBy(() -> survey.ask("-- a note\r\nSELECT id,\n  nmae FROM visit"))
        .hasMessageContaining("line 3, column 3");
  }

  @Test
  void queryThatGrowsWhenWrittenOutIsRefused() {
    String doubled = "SELECT id FROM visit";
    String common = "WITH w0 AS (SELECT id FROM visit)";
    String nested = "id";
    for (int i = 0; i < 40; i++) {
      doubled = "SELECT id + id AS id FROM (" + doubled + ") t";
      common += ", w%d AS (SELECT a.id FROM w%d a, w%<d b)".formatted(i + 1, i);
      nested = "CASE WHEN " + nested + " BETWEEN 1 AND 2 THEN 1 END";
    }
    for (String query :
        List.of(doubled, common + " SELECT * FROM w40", "SELECT " + nested + " FROM visit")) {
      assertThatThrownBy(() -> survey.ask(query))
          .hasMessageMatching(".*more than (200000 terms|100 tables).*");
    }
    for (String deep :
        List.of(
            "(".repeat(5000) + "1" + ")".repeat(5000),
            "id" + "+1".repeat(5000),
            "CASE ".repeat(5000))) {
      assertThatThrownBy(() -> survey.ask("SELECT " + deep + " FROM visit"))
          .hasMessageContaining("deeper than 100");
    }
    assertThatThrownBy(() -> survey.ask("SELECT 1" + " ".repeat(100_000)))
        .hasMessageContaining("the most is 100000");
  }

  @Test
  void textCannotDoubleWithoutEnd() {
    for (String level :
        List.of(
            "SELECT name || name AS name FROM (%s) t",
            "SELECT DISTINCT name || name AS name FROM (%s) t")) {
      String query =
          level.contains("DISTINCT") ? "SELECT name FROM visit" : "SELECT 'a' AS name FROM visit";
      for (int i = 0; i < 40; i++) {
        query = level.formatted(query);
      }
      String doubled = query;
      assertThatThrownBy(() -> survey.ask(doubled)).isInstanceOf(LimitExceededException.class);
    }
  }

  @Test
  void queryAtTheLimitsIsAnswered() {
    assertThat(survey.ask("SELECT MAX(" + "SQRT(".repeat(90) + "id" + ")".repeat(91) + ONE_ROW))
        .containsExactly(List.of(0.0));
    assertThat(
            survey.ask(
                "SELECT COUNT(*) FROM visit WHERE "
                    + "id+1=9 OR ".repeat(9000)
                    + "id IN ("
                    + "1,".repeat(4000)
                    + "2)"))
        .containsExactly(List.of(2L));
  }

  @Test
  void usersTextStaysText() {
    AdqlAnswer answer =
        survey.engine.prepare(
            "SELECT DISTINCT '{}?''; --' AS \"a\"\"; {}\", band \"BAND\", band FROM visit WHERE id = 0",
            survey.tables);
    assertThat(answer.columns())
        .extracting(AnswerColumn::name)
        .containsExactly("a\"; {}", "BAND", "band_2");
    List<Object> found = new ArrayList<>();
    answer.run(5, new Cancellation(), row -> found.add(row[0]));
    assertThat(found).containsExactly("{}?'; --");
  }

  @Test
  void columnsKeepTheirUnits() {
    assertThat(
            survey
                .engine
                .prepare(
                    "SELECT s_ra AS ra, MAX(t_min), AREA(s_region), COUNT(*), s_ra + 1 FROM visit GROUP BY s_region",
                    survey.tables)
                .columns())
        .extracting(column -> column.name() + " " + column.unit())
        .containsExactly("ra deg", "max d", "area deg**2", "count null", "expr null");
  }

  @Test
  void everyPublishedTableAnswersForAllItsColumns() {
    for (PublishedTable table : survey.tables) {
      String all = "SELECT * FROM " + table.written();
      assertThat(survey.ask(all + " UNION " + all))
          .as(all)
          .containsExactlyInAnyOrderElementsOf(new HashSet<>(survey.ask(all)));
    }
  }

  @Test
  void joinByNamesShowsSharedColumnsOnce() {
    String using =
        "SELECT * FROM (SELECT id AS visit, name FROM visit) a LEFT JOIN (SELECT visit, detector FROM visit_detector_region WHERE detector = 2) b USING (visit) ORDER BY visit";
    assertThat(survey.ask(using))
        .hasSize(6)
        .startsWith(Arrays.asList(0L, "v0", null), List.of(1L, "v1", 2L));
    assertThat(survey.ask(using.replace("LEFT", "NATURAL LEFT").replace("USING (visit)", "")))
        .isEqualTo(survey.ask(using));
  }

  @Test
  void constantOfAViewIsNullWhereAnOuterJoinFindsNoRow() {
    survey.publish(
        "ivoa",
        "core",
        List.of(
            AnswerColumn.of("v", VoDatatype.LONG, ""),
            AnswerColumn.of("kind", VoDatatype.CHAR, ""),
            AnswerColumn.of("em", VoDatatype.DOUBLE, "")),
        new PublishedTable.View(
            "SELECT visit, 'image', NULL FROM registry.visit_detector_region WHERE detector = 2"));
    assertThat(
            survey.ask(
                "SELECT TOP 2 kind, em FROM visit LEFT JOIN ivoa.core ON v = id ORDER BY id"))
        .containsExactly(Arrays.asList(null, null), Arrays.asList("image", null));
  }

  @Test
  void subquerysRegionCanBeSearchedFor() {
    assertThat(
            survey.ask(
                "SELECT COUNT(*) FROM patch WHERE INTERSECTS(s_region, (SELECT s_region FROM tract WHERE id = 1)) = 1"))
        .isEqualTo(
            survey.ask(
                "SELECT COUNT(*) FROM patch p, tract t WHERE INTERSECTS(p.s_region, t.s_region) = 1 AND t.id = 1"))
        .isNotEqualTo(List.of(List.of(0L)));
  }

  @Test
  void joinInTimeCanSearchTheIndexOfTimespans() {
    String scans =
        "SELECT sum(pg_stat_get_xact_numscans(i.indexrelid)) FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam WHERE m.amname = 'gist' AND i.indrelid = '"
            + survey.registry.schema()
            + ".visit'::regclass";
    Database database = survey.registry.engine.database();
    long searches =
        survey.registry.transactions.call(
            () -> {
              // Six rows are quicker to read whole.
              database.run(
                  session ->
                      session.execute(
                          Sql.of(
                              "SET LOCAL enable_seqscan = off; SET LOCAL enable_material = off")));
              long before = database.call(session -> session.number(Sql.of(scans)));
              assertThat(
                      survey.ask(
                          "SELECT v.id FROM TAP_UPLOAD.list u LEFT JOIN visit v ON 60000 + u.n BETWEEN v.t_min AND v.t_max"))
                  .isNotEmpty();
              return database.call(session -> session.number(Sql.of(scans))) - before;
            });
    assertThat(searches).isPositive();
  }

  @Test
  void geometryOfADefaultHoldsWhereAnOuterJoinFindsNoRow() {
    String none = "SELECT COUNT(*) FROM band b LEFT JOIN visit x ON x.band = b.name AND x.id = -1 ";
    assertThat(
            survey.ask(
                none
                    + "WHERE INTERSECTS(COALESCE(x.s_region, CIRCLE(0, 0, 1)), CIRCLE(0, 0, 9)) = 1"))
        .containsExactly(List.of(2L));
    assertThat(
            survey.ask(
                none
                    + "JOIN tract t ON INTERSECTS(t.s_region, CIRCLE(0, 0, COALESCE(x.exposure_time, 9))) = 1"))
        .containsExactly(List.of(4L));
    assertThat(
            survey.ask(
                none
                    + "JOIN tract t ON DISTANCE(t.s_ra, t.s_dec, COALESCE(x.s_ra, 0), COALESCE(x.s_dec, 0)) < 9"))
        .containsExactly(List.of(4L));
  }

  @Test
  void eachRandIsADrawOfItsOwn() {
    assertThat(survey.ask("SELECT SUM(RAND()), SUM(RAND()) FROM visit").get(0))
        .doesNotHaveDuplicates();
  }

  @Test
  void aggregateOfNoRowsGivesOneRow() {
    assertThat(survey.ask("SELECT COUNT(*), MAX(s_ra) FROM visit WHERE id < 0"))
        .containsExactly(Arrays.asList(0L, null));
    assertThat(survey.ask("SELECT COUNT(*) FROM visit WHERE s_dec > 80"))
        .containsExactly(List.of(0L));
  }
}

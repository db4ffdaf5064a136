package io.armillary.core.query;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Operator;
import io.armillary.core.notice.Notices;
import io.armillary.core.time.TimeText;
import io.armillary.core.universe.UniverseFile;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluatorTest {
  private static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());
  private static final Map<String, Object> ROW =
      Map.of(
          "visit",
          9_007_199_254_740_993L,
          "detector",
          -7L,
          "band",
          "r",
          "visit.exposure_time",
          30.0,
          "visit.azimuth",
          Double.NaN,
          "visit.target_name",
          "M31 50%_*",
          "exposure.can_see_sky",
          true,
          "skymap.hash",
          Hash.fromHex("00ff"),
          "visit.region",
          Region.fromPos("POLYGON 359 -1 1 -1 1 1 359 1"),
          "visit.timespan",
          new Timespan(
              TimeText.literal("2017-01-01T00:00:00"), TimeText.literal("2017-01-01T00:00:30")));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      visit = 9007199254740993                          | true
      visit = 9007199254740992                          | false
      visit - 1 > 9007199254740991                      | true
      exposure_time = 30 AND 30 <= visit.EXPOSURE_TIME  | true
      detector / 2 = -3.5 AND detector % 4 = -3         | true
      exposure_time % 0.7 = 0.6                         | true
      detector / 0 = 1                                  |
      detector IN (-10..10:3)                           | true
      detector IN (-9..10:3, 7, -7.5)                   | false
      detector IN (-9223372036854775808..9223372036854775807) | true
      detector NOT IN (1, NULL)                         |
      detector IN (:numbers) AND band IN (:band, 'g')   | true
      detector NOT IN (:none)                           | true
      exposure_time IN (15, 30)                         | true
      azimuth > 1e308 AND azimuth = azimuth             | true
      zenith_angle > 1                                  |
      zenith_angle > 1 OR band = 'r'                    | true
      zenith_angle > 1 AND band = 'g'                   | false
      NOT zenith_angle > 1                              |
      zenith_angle = NULL AND band != :nothing          | true
      exposure.can_see_sky AND NOT false                | true
      exposure.has_simulated                            |
      band > 'Z' AND '\uFFFD' < '\uD83D\uDD2D'          | true
      GLOB(target_name, 'M?1*%_\\*')                    | true
      GLOB(target_name, 'm*')                           | false
      target_name LIKE 'M_1%\\%\\_*'                    | true
      target_name LIKE 'M*' OR target_name LIKE '?31%'  | false
      target_name NOT LIKE 'm%'                         | true
      science_program NOT LIKE 'm%'                     |
      exposure_time BETWEEN 30 AND 30.0                 | true
      detector NOT BETWEEN -7 AND zenith_angle          |
      detector NOT BETWEEN -6 AND zenith_angle          | true
      visit.timespan.begin BETWEEN :before AND :during  | true
      tract.region IS NULL AND visit.region IS NOT NULL | true
      visit.region OVERLAPS REGION('POLYGON 0 5 -5 -5 0 3 5 -5') | true
      visit.region OVERLAPS REGION('Polygon ICRS 0 5 -5 -5 0 3 5 -5') | false
      visit.region OVERLAPS 'POSITION ICRS 0.5 0.5'     | true
      visit.region OVERLAPS MOC('1/17') AND visit.region OVERLAPS '{"0": [4]}' | true
      visit.region OVERLAPS REGION('0/0-3 5-11 9/')     | false
      NOT tract.region OVERLAPS MOC('0/4')              |
      skymap.hash = '00FF'                              | true
      visit.region OVERLAPS POINT(-0.5, 0)              | true
      CIRCLE(3, 0, 1.9) OVERLAPS visit.region           | false
      visit.region OVERLAPS CIRCLE(3, 0, 2.1)           | true
      visit.region OVERLAPS BOX(180, 0, 357, 200)       | false
      visit.region OVERLAPS BOX(180, 0, 359, 200)       | true
      visit.region OVERLAPS POLYGON(0, 0, 5, 5, 5, 0)   | true
      visit.region OVERLAPS REGION('RANGE 2 3 0 1')     | false
      visit.region OVERLAPS :cone AND visit.region OVERLAPS :point | true
      NOT tract.region OVERLAPS visit.region            |
      visit.timespan OVERLAPS T'2017-01-01T00:00:00'    | true
      T'2017-01-01T00:00:30' IN (visit.timespan)        | false
      visit.timespan OVERLAPS (NULL, T'2017-01-01')     | false
      visit.timespan OVERLAPS (:before, :during)        | true
      visit.timespan.begin IN (T'2016-01-01', T'2018-01-01') | true
      visit.timespan.begin IN (:before, :during)        | true
      :during IN (visit.timespan)                       | true
      visit.timespan.end > :instant AND visit.timespan.begin < :during | true
      exposure.timespan.begin < T'2017-01-01'           |
      """)
  void aConditionIsTrueFalseOrUnknownAsInSql(String where, Boolean expected) {
    assertThat(evaluate(where)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"visit * visit > 0", "exposure_time * 1e308 > 0", "-(-9223372036854775808) > 0"})
  void anOverflowIsAnErrorAndNeverAWrongAnswer(String where) {
    assertThatThrownBy(() -> evaluate(where))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("does not fit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "POLYGON(0, 0, 4, 0, 2, 1, 2, 4)|1",
        "POLYGON(0, 0, 2, 2, 2, 0, 0, 2)|1",
        "REGION('UNION (CIRCLE 1 1 1 polygon 0 0 4 0 2 1e0 2 4)')|1",
        "POLYGON(10, 20, 10, 21, 10, 22, 12, 21, 10, 20)|0",
        "REGION('POLYGON 0 2 2 2 2 0 0 0')|0",
        "REGION('POLYGON ICRS 0 0 4 0 2 1 2 4')|0"
      })
  void hullThatIsNotItsOutlineGivesANotice(String region, int count) {
    Notices notices = new Notices();
    BoundQuery.of(
        Request.of(Query.forRecords("visit").where("region OVERLAPS " + region)),
        UNIVERSE,
        notices);
    assertThat(notices.list()).hasSize(count).allMatch(notice -> notice.contains("convex hull"));
  }

  @Test
  void aRangeHoldsWhatItsExpansionWould() {
    Random random = new Random(8);
    for (int round = 0; round < 500; round++) {
      int first = random.nextInt(-20, 5);
      int last = first + random.nextInt(25);
      int stride = 1 + random.nextInt(6);
      assertThat(evaluate("detector IN (" + first + ".." + last + ":" + stride + ")"))
          .isEqualTo(
              IntStream.iterate(first, i -> i <= last, i -> i + stride).anyMatch(i -> i == -7));
    }
  }

  @Test
  void aGlobMatchesWhatItsRegularExpressionDoes() {
    Random random = new Random(9);
    for (int round = 0; round < 5000; round++) {
      String pattern =
          random
              .ints(random.nextInt(6), 0, 4)
              .mapToObj(List.of("a", "b", "*", "?")::get)
              .collect(joining());
      String text =
          random
              .ints(random.nextInt(6), 0, 3)
              .mapToObj(List.of("a", "b", "\uD83D\uDD2D")::get)
              .collect(joining());
      assertThat(new Glob(pattern).matches(text))
          .isEqualTo(text.matches(pattern.replace("?", ".").replace("*", ".*")));
    }
    assertThat(new Glob("a*?%_\\*\\").like()).isEqualTo("a%_\\%\\_*\\\\");
  }

  @Test
  void anyWellFormedExpressionGivesAValueOrOurOwnError() {
    Random random = new Random(10);
    int answered = 0;
    for (int round = 0; round < 10_000; round++) {
      String where = anyExpression(random, 1 + random.nextInt(3));
      try {
        assertThat(evaluate(where)).as(where).isIn(true, false, null);
        answered++;
      } catch (InvalidQueryException e) {
        assertThat(e).as(where).hasMessageStartingWith("Cannot ");
      }
    }
    assertThat(answered).isGreaterThan(200);
  }

  private static String anyExpression(Random random, int depth) {
    List<String> leaves =
        List.of(
            "visit",
            "detector",
            "0",
            "-1",
            "1e308",
            "1/0",
            "NULL",
            "true",
            "'x'",
            "band",
            "azimuth",
            "zenith_angle",
            "skymap.hash",
            "visit.region",
            "tract.region",
            "visit.timespan",
            "visit.timespan.end",
            "T'57754'",
            ":numbers",
            ":none",
            ":nothing",
            ":during",
            ":cone",
            "MOC('0/4')",
            ":point");
    List<String> forms =
        List.of(
            "(# AND #)",
            "(# OR #)",
            "(NOT #)",
            "(# = #)",
            "(# != #)",
            "(# < #)",
            "(# + #)",
            "(# % #)",
            "(-#)",
            "(# IN (#))",
            "(# IN (#, #))",
            "(# IN (1..9:2))",
            "(# OVERLAPS #)",
            "(#, #)",
            "GLOB(#, #)",
            "POINT(#, #)",
            "BOX(#, 0, #, #)",
            "REGION(#)",
            "MOC(#)",
            "MOC(#, #)",
            "(# BETWEEN # AND #)",
            "(# LIKE #)",
            "(# IS NULL)",
            "POLYGON()");
    return depth == 0
        ? leaves.get(random.nextInt(leaves.size()))
        : Pattern.compile("#")
            .matcher(forms.get(random.nextInt(forms.size())))
            .replaceAll(hole -> anyExpression(random, random.nextInt(depth)));
  }

  private static Object evaluate(String where) {
    Query query =
        Query.forRecords("visit")
            .where(where)
            .bind("numbers", List.of(1, -7L))
            .bind("none", List.of())
            .bind("band", "r")
            .bind("nothing", null)
            .bind("cone", "CIRCLE 0 0 1")
            .bind("point", SkyPoint.of(0, 0))
            .bind("before", "2016-01-01")
            .bind("during", "2017-01-01T00:00:10")
            .bind("instant", Instant.parse("2017-01-01T00:00:29Z"));
    Term all = Typing.apply(Operator.AND, BoundQuery.of(Request.of(query), UNIVERSE).conditions());
    List<Column> columns = List.copyOf(all.columns());
    return Evaluator.of(all, columns::indexOf)
        .evaluate(columns.stream().map(column -> ROW.get(column.toString())).toArray());
  }
}

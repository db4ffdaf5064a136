package io.armillary.core.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.core.universe.UniverseFile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundQueryTest {
  private static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());

  private static BoundQuery bind(Query query) {
    return BoundQuery.of(Request.of(query), UNIVERSE);
  }

  @Test
  void theGroupHoldsAllThatTheQueryNames() {
    BoundQuery query =
        bind(
            Query.forDataIds("band")
                .where("tract = 1")
                .dataId(Map.of("detector", 2))
                .orderBy("-day_obs"));
    assertThat(query.group().names())
        .containsExactly("band", "instrument", "skymap", "day_obs", "detector", "tract");
    assertThat(query.answer().columns()).hasToString("[band]");
    assertThat(query.conditions()).hasToString("[tract = 1, detector = 2]");
  }

  @Test
  void chosenFieldsKeepTheirNamesAndMustBelongToTheAnswer() {
    assertThat(
            bind(Query.forRecords("visit").fields("name", "band", "instrument.visit_max"))
                .answer()
                .columns())
        .hasToString("[visit.name, band, instrument.visit_max]");
    assertThatThrownBy(() -> bind(Query.forRecords("visit").fields("detector.raft")))
        .hasMessageContaining("Cannot show detector.raft");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      1 < visit.exposuretime          | 5 | Did you mean exposure_time?
      vist = 1                        | 1 | Did you mean visit?
      raft = 'a'                      | 1 | Did you mean detector.raft?
      seq_num = 1                     | 1 | exposure.seq_num or visit.seq_num
      visit_definition = 1            | 1 | a combination
      visit = '1'                     | 7 | visit is an int and '1' is a string
      visit                           | 1 | where a condition is needed
      band + 1 = 2                    | 6 | + takes numbers
      visit IN (5..1)                 | 7 | a range goes upwards
      visit = :id                     | 9 | no value is bound to :id
      visit.name.begin = 1            | 1 | where a timespan is needed
      visit.region OVERLAPS POINT(1)  | 23 | POINT does not take 1 numbers
      visit.region OVERLAPS POINT(0, 91) | 23 | a declination is from
      visit.region OVERLAPS visit.timespan | 14 | OVERLAPS takes two regions
      GLOB(band, band)                | 1 | a fixed pattern
      """)
  void aMisuseGivesItsColumnAndCause(String where, int column, String cause) {
    assertThatThrownBy(() -> bind(Query.forDataIds("visit", "exposure").where(where)))
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            InvalidQueryException.class, e -> assertThat(e.column()).hasValue(column));
  }

  @ParameterizedTest
  @ValueSource(strings = {"region", "timespan", "", "-", "visit.", "true", "visit.timespan.middle"})
  void rowsAreOrderedOnlyByValuesThatHaveAnOrder(String key) {
    assertThatThrownBy(() -> bind(Query.forRecords("visit").orderBy(key)))
        .isInstanceOf(InvalidQueryException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      visit detector       |                                    | []
      visit tract          |                                    | [visit.region OVERLAPS tract.region]
      visit detector patch |                                    | [visit_detector_region.region OVERLAPS patch.region]
      visit detector patch | visit.region OVERLAPS tract.region | []
      visit tract          | visit.region OVERLAPS POINT(1, 2)  | [visit.region OVERLAPS tract.region]
      visit tract htm7     | visit.region OVERLAPS tract.region AND htm7.region OVERLAPS tract.region | []
      """)
  void unrelatedFamiliesAreJoinedThroughTheirFinestMembers(
      String dimensions, String where, String joins) {
    assertThat(
            AutomaticJoins.of(
                bind(Query.forDataIds(dimensions.split(" ")).where(where == null ? "" : where))))
        .hasToString(joins);
  }

  @Test
  void threeFamiliesNeedExplicitOverlaps() {
    assertThatThrownBy(() -> AutomaticJoins.of(bind(Query.forDataIds("visit", "tract", "htm7"))))
        .hasMessageContaining("more than two spatial families");
  }

  @Test
  void aListOfDataIdsIsOfOneGroupAndLosesItsRepeats() {
    DataCoordinate r = DataCoordinate.of(UNIVERSE, Map.of("band", "r"));
    Query query = Query.forDataIds("visit");
    assertThat(bind(query.within(List.of(r, r))).uploads().get(0).rows())
        .containsExactly(List.of("r"));
    assertThat(bind(query.within(List.of())).conditions()).containsExactly(Term.Constant.of(false));
    assertThatThrownBy(
            () ->
                bind(query.within(List.of(r, DataCoordinate.of(UNIVERSE, Map.of("skymap", "s"))))))
        .hasMessageContaining("the others in its list");
  }
}

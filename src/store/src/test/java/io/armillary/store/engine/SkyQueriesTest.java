package io.armillary.store.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Page;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Pixelization;
import io.armillary.store.fixture.TestDatabase;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Compares answers about regions of every shape and size with brute force over all records. */
class SkyQueriesTest extends StoredSky {

  @Test
  void recordsAndIndexAreAsWritten() {
    assertThat(registry.store.diagnostics().skyIndex()).isEqualTo(TestDatabase.skyIndex());
    assertThat(registry.store.diagnostics().check()).isEmpty();
    assertThat(
            registry
                .list(Query.forRecords("visit").where("instrument = 'P'").orderBy("visit"))
                .stream()
                .map(Row::record))
        .containsExactlyElementsOf(VISITS);
  }

  @Test
  void regionTestsMatchBruteForce() {
    for (int i = 0; i < 400; i++) {
      Region region =
          i % 4 == 0
              ? Region.circle(sky.point(i % 8 == 0 ? 1e-4 : 3), 0)
              : i % 9 == 0 ? VISITS.get(i | 1).region().orElseThrow() : sky.region();
      assertThat(registry.column(visits("visit.region OVERLAPS :r").bind("r", region), "visit"))
          .as("%s", region)
          .isEqualTo(
              ids(VISITS.stream().filter(visit -> Boolean.TRUE.equals(meets(visit, region)))));
    }
  }

  @Test
  void regionTestsUnderOrAndNotFollowThreeValues() {
    for (int i = 0; i < 60; i++) {
      Region a = sky.region();
      Region b = sky.region();
      assertThat(
              registry.column(
                  visits(
                          "visit.region OVERLAPS :a OR (visit < 40 AND NOT visit.region OVERLAPS :b)")
                      .bind("a", a)
                      .bind("b", b),
                  "visit"))
          .isEqualTo(
              ids(
                  VISITS.stream()
                      .filter(
                          v ->
                              Boolean.TRUE.equals(meets(v, a))
                                  || ((Long) v.get("id") < 40
                                      && Boolean.FALSE.equals(meets(v, b))))));
      assertThat(
              registry.column(
                  visits("NOT (band = 'g' OR NOT visit.region OVERLAPS :a)").bind("a", a), "visit"))
          .isEqualTo(
              ids(
                  VISITS.stream()
                      .filter(
                          v ->
                              v.get("physical_filter").equals("f")
                                  && Boolean.TRUE.equals(meets(v, a)))));
    }
  }

  @Test
  void joinsMatchBruteForceFromEitherSide() {
    Query join = Query.forDataIds("visit", "tract");
    assertThat(rows(join.where(BOTH), "visit", "tract")).isEqualTo(pairs(StoredSky::overlap));
    for (long id = 0; id < 600; id += 17) {
      long first = id;
      Predicate<DimensionRecord> chosen =
          record -> (Long) record.get("id") >= first && (Long) record.get("id") <= first + 2;
      assertThat(
              rows(
                  join.where(BOTH + " AND visit IN (" + id + ".." + (id + 2) + ")"),
                  "visit",
                  "tract"))
          .isEqualTo(pairs((visit, tract) -> chosen.test(visit) && overlap(visit, tract)));
      assertThat(
              rows(
                  join.where(BOTH + " AND tract IN (" + id + ".." + (id + 2) + ")"),
                  "visit",
                  "tract"))
          .isEqualTo(pairs((visit, tract) -> chosen.test(tract) && overlap(visit, tract)));
    }
    assertThat(
            rows(
                join.where(
                    BOTH
                        + " AND visit < 20 AND (visit = tract OR visit.region OVERLAPS tract.region)"),
                "visit",
                "tract"))
        .isEqualTo(
            pairs(
                (visit, tract) ->
                    (Long) visit.get("id") < 20
                        && (visit.get("id").equals(tract.get("id")) || overlap(visit, tract))));
  }

  @Test
  void projectionOrderLimitAndCountComeAfterRefinement() {
    List<Object> expected =
        ids(
            Lists.reverse(VISITS).stream()
                .filter(
                    visit ->
                        TRACTS.subList(0, 4).stream().anyMatch(tract -> overlap(visit, tract))));
    Query query = Query.forDataIds("visit").where(BOTH + " AND tract < 4");
    assertThat(registry.count(query)).isEqualTo(expected.size()).isGreaterThan(5);
    assertThat(registry.column(query.orderBy("-visit").limit(5), "visit"))
        .isEqualTo(expected.subList(0, 5));
    assertThat(registry.column(query.orderBy("tract", "visit"), "visit"))
        .isEqualTo(
            ids(
                TRACTS.subList(0, 4).stream()
                    .flatMap(tract -> VISITS.stream().filter(visit -> overlap(visit, tract)))
                    .distinct()));
  }

  @Test
  void crossMatchMatchesBruteForce() {
    List<Position> positions =
        IntStream.range(0, 400)
            .mapToObj(
                i ->
                    new Position(
                        "p" + i,
                        sky.point(i % 2 == 0 ? 1e-3 : 5),
                        i % 3 == 0 ? sky.random().nextDouble(2) : 0,
                        i % 5 == 0 ? Long.valueOf(i * 13L) : null))
            .toList();
    List<String> expected =
        positions.stream()
            .flatMap(
                position ->
                    VISITS.stream()
                        .filter(
                            visit ->
                                Boolean.TRUE.equals(
                                        meets(
                                            visit,
                                            Region.circle(position.point(), position.radius())))
                                    && (position.time() == null
                                        || visit
                                            .timespan()
                                            .filter(span -> span.contains(position.time()))
                                            .isPresent()))
                        .map(visit -> List.of(position.name(), visit.get("id")).toString()))
            .sorted()
            .toList();
    assertThat(
            rows(
                Query.forDataIds("visit").where("instrument = 'P'").crossMatch(positions),
                Position.COLUMN,
                "visit"))
        .isEqualTo(expected);
  }

  @Test
  void joinOfManyScatteredRowsFindsEachPairOnce() {
    registry.camera("Scatter");
    registry.put("skymap", "name", "Scatter");
    List<DimensionRecord> tracts =
        IntStream.range(0, 36_000)
            .mapToObj(
                i ->
                    registry.record(
                        "tract",
                        "skymap",
                        "Scatter",
                        "id",
                        i,
                        "region",
                        RandomSky.square(i % 360, i / 360 - 50)))
            .toList();
    registry.storage("tract").insert(tracts, InsertMode.INSERT);
    Query query = Query.forDataIds("tract").where("skymap = 'Scatter'");
    for (int step : new int[] {331, 1}) {
      List<Position> centers =
          IntStream.range(0, 36_000)
              .filter(i -> i % step == 0)
              .mapToObj(i -> Position.of("" + i, i % 360 + 0.5, i / 360 - 49.5))
              .toList();
      assertThat(rows(query.crossMatch(centers), Position.COLUMN, "tract"))
          .isEqualTo(
              centers.stream()
                  .map(center -> List.of(center.name(), center.name()).toString())
                  .sorted()
                  .toList());
    }
  }

  @Test
  void pixelJoinsMatchBruteForce() {
    for (String name : List.of("htm2", "healpix2")) {
      Pixelization pixels = Pixelization.of((SkyPixDimension) registry.universe().element(name));
      long first = pixels.ids().lowerEndpoint();
      for (long last : new long[] {first + 3, pixels.ids().upperEndpoint() - 1}) {
        List<String> expected =
            LongStream.rangeClosed(first, last)
                .boxed()
                .flatMap(
                    id -> {
                      Region pixel = pixels.region(id);
                      return VISITS.subList(0, 150).stream()
                          .filter(visit -> Boolean.TRUE.equals(meets(visit, pixel)))
                          .map(visit -> List.of(id, visit.get("id")).toString());
                    })
                .sorted()
                .toList();
        assertThat(
                rows(
                    Query.forDataIds(name, "visit")
                        .where("instrument = 'P' AND visit < 150 AND " + name + " <= " + last),
                    name,
                    "visit"))
            .isEqualTo(expected);
      }
    }
    assertThat(rows(Query.forDataIds("htm3", "htm2").where("htm2 = 130"), "htm3"))
        .containsExactly("[520]", "[521]", "[522]", "[523]");
    assertThatThrownBy(() -> registry.count(Query.forDataIds("htm20")))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("pixels of htm20");
  }

  @Test
  void pagesAddUpToTheWholeAnswerDespiteNullsAndWrites() {
    for (String condition : List.of("visit >= 0", "visit.region OVERLAPS CIRCLE(0, 0, 80)")) {
      Query query =
          visits(condition).orderBy("-visit.exposure_time", "visit.timespan.begin", "visit");
      List<Object> paged = new ArrayList<>();
      Optional<String> cursor = Optional.of("");
      while (cursor.isPresent()) {
        Page page =
            registry.page(
                query.orderBy("-visit.exposure_time", "visit.timespan.begin").limit(37),
                cursor.get());
        page.rows().forEach(row -> paged.add(row.get("visit")));
        registry.storage("visit").sync(registry.visit("Other", 100L + paged.size(), null));
        cursor = page.next();
      }
      assertThat(paged).hasSizeGreaterThan(74).isEqualTo(registry.column(query, "visit"));
    }
    assertThatThrownBy(() -> registry.page(visits("visit > 0").limit(3), "AAAAAAAA"))
        .hasMessageContaining("Cannot use the cursor");
  }

  @Test
  void sqlAndJavaAgreeOnEveryOperator() {
    String[] conditions = {
      "visit.exposure_time % 1.5 = 0.5",
      "visit / visit.exposure_time > 100",
      "-visit % 7 = -3",
      "visit.exposure_time = NULL",
      "NOT visit.timespan.begin < :t",
      "NOT visit.timespan.end >= :t",
      "visit.timespan.begin >= :t",
      "visit.timespan.end <= :t",
      "visit.timespan OVERLAPS :t",
      "GLOB(physical_filter, 'f?')",
      "visit NOT IN (5..500:7)"
    };
    for (String condition : conditions) {
      // The instant at which visit 302 begins and, 25 ns after visit 300's start, none ends.
      Instant t = Instant.ofEpochSecond(-10, 3020);
      List<Object> inSql =
          registry.column(visits("visit.region != NULL AND " + condition).bind("t", t), "visit");
      assertThat(
              registry.column(
                  visits(
                          "visit.region != NULL AND ("
                              + condition
                              + " OR NOT visit.region OVERLAPS CIRCLE(0, 0, 180))")
                      .bind("t", t),
                  "visit"))
          .as(condition)
          .isNotEmpty()
          .isEqualTo(inSql);
    }
  }

  @Test
  void listOfDataIdsConstrainsAndRecordsAreAttached() {
    List<DataCoordinate> wanted =
        LongStream.range(590, 20_590)
            .mapToObj(
                id ->
                    DataCoordinate.of(registry.universe(), Map.of("instrument", "P", "visit", id)))
            .toList();
    List<Row> rows =
        registry.list(Query.forDataIds("visit").within(wanted).orderBy("visit").withRecords());
    assertThat(rows.stream().map(row -> row.records().get("visit")))
        .containsExactlyElementsOf(VISITS.subList(590, 600));
    assertThat(rows.get(0).records())
        .containsOnlyKeys("band", "instrument", "day_obs", "physical_filter", "visit");
  }

  @Test
  void emptyAnswersAreExplained() {
    assertThat(registry.explain(visits("band = 'y'")).messages())
        .containsExactly("no visit has band 'y'; the bands are g, r");
    assertThat(registry.explain(visits("band = 'g'")).messages()).isEmpty();
    assertThat(registry.explain(Query.forDataIds("patch")).messages())
        .containsExactly("there are no patch records");
    assertThat(registry.explain(Query.forDataIds("visit").where("instrument = 'Q'")).plan())
        .containsExactly("Answer from the cache, since no record of a governor matches.");
    assertThatThrownBy(() -> registry.list(Query.forDataIds("visit").where("visit = 1")))
        .hasMessageContaining("The values of instrument are Other, P");
  }
}

package io.armillary.store.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.store.fixture.TestRegistry;
import io.armillary.store.sql.Cancellation;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules of queries that hold whatever the database's settings, and however large the query. */
class QueryRulesTest {
  private static TestRegistry registry;

  @BeforeAll
  static void load() {
    registry = TestRegistry.create(null);
    for (String camera : List.of("A", "b")) {
      registry.camera(camera);
      registry
          .storage("visit")
          .insert(
              registry
                  .visit(camera, 1, RandomSky.square(20, 10))
                  .with("name", "one")
                  .with("exposure_time", 0.1 + 0.2)
                  .with("timespan", new Timespan(0, Timespan.NO_END)));
    }
    registry.put("skymap", "name", "map");
    registry.put("tract", "skymap", "map", "id", 0, "region", Region.box(19, 30, 9, 12));
    for (int id = 0; id < 3; id++) {
      registry.put(
          "patch",
          "skymap",
          "map",
          "tract",
          0,
          "id",
          id,
          "region",
          RandomSky.square(20.5 + 2 * id, 10));
    }
  }

  @AfterAll
  static void close() {
    registry.close();
  }

  private static List<DataCoordinate> ids(Map<String, ?> keys) {
    return List.of(DataCoordinate.of(registry.universe(), keys));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "visit.region OVERLAPS POINT(20.5, 10.5)",
        "visit.timespan OVERLAPS T'2025-01-01T06:00:00'",
        "visit.timespan.begin < T'2025-01-01'",
        "visit.exposure_time > 0",
        "band = 'r'"
      })
  void conditionOnWhatIsNoKeyNeedsNoGovernor(String where) {
    assertThat(registry.column(Query.forDataIds("visit").where(where), "instrument"))
        .containsExactlyInAnyOrder("A", "b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "visit = 1",
        "visit.name = 'one'",
        "visit.day_obs > 0",
        "visit.exposure_time > 0 OR physical_filter = 'f'"
      })
  void conditionOnAKeyNeedsItsGovernor(String where) {
    assertThatThrownBy(() -> registry.list(Query.forDataIds("visit").where(where)))
        .isExactlyInstanceOf(InvalidQueryException.class)
        .hasMessageEndingWith("The values of instrument are A, b.");
  }

  @Test
  void uploadRelatesTwoFamiliesOnlyThroughTheirFinestMembers() {
    Query pairs = Query.forDataIds("visit", "patch");
    assertThat(
            registry.column(
                pairs.within(
                    ids(Map.of("instrument", "A", "visit", 1, "skymap", "map", "tract", 0))),
                "patch"))
        .containsExactly(0L);
    assertThat(
            registry.column(
                pairs.within(
                    ids(
                        Map.of(
                            "instrument",
                            "A",
                            "visit",
                            1,
                            "skymap",
                            "map",
                            "tract",
                            0,
                            "patch",
                            2))),
                "patch"))
        .containsExactly(2L);
  }

  @Test
  void uploadedStringsCompareAndSortByCodePoint() {
    List<DataCoordinate> both =
        Stream.of("A", "b")
            .flatMap(camera -> ids(Map.of("instrument", camera, "skymap", "map")).stream())
            .toList();
    Query query = Query.forDataIds("visit", "tract").within(both);
    assertThat(registry.count(query.where("skymap > 'Z' AND instrument > 'B'"))).isEqualTo(1);
    assertThat(registry.count(query.where("skymap < 'Z' OR instrument > 'a' AND instrument < 'C'")))
        .isZero();
  }

  @Test
  void floatsKeepEveryDigitThroughADeployersOwnDataSource() {
    try (TestRegistry node = new TestRegistry(registry.schema(), null, "datasource", "own")) {
      assertThat(node.column(Query.forRecords("visit"), "exposure_time"))
          .containsExactly(0.1 + 0.2, 0.1 + 0.2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {" OR ", " AND "})
  void thousandsOfRegionTestsAreAnswered(String operator) {
    String where =
        IntStream.range(0, 2000)
            .mapToObj(
                i ->
                    "region OVERLAPS "
                        + (operator.contains("OR")
                            ? "POINT(" + i * 7 % 360 + ".7," + (i % 170 - 85) + ".5)"
                            : "POINT(20.7,10." + (1000 + i) + ")"))
            .collect(joining(operator, "", operator + "region OVERLAPS POINT(20.7,10.5)"));
    assertThat(registry.column(Query.forDataIds("visit").where(where), "instrument"))
        .containsExactlyInAnyOrder("A", "b");
  }

  @Test
  void conditionWithMoreValuesThanAStatementTakesIsAnswered() {
    String ranges = "2..4:2,".repeat(14_000);
    Query query = Query.forDataIds("patch").orderBy("patch");
    assertThat(registry.column(query.where("patch IN (" + ranges + "0)"), "patch"))
        .containsExactly(0L, 2L);
    // The Butler's client sends a tree, which has no limit on its length as text.
    Request base = Request.of(query);
    List<Expr> tests =
        LongStream.range(1, 70_000)
            .<Expr>mapToObj(
                i -> Expr.Call.of(Operator.GE, new Expr.Name("patch", 0), new Expr.Literal(i, 0)))
            .toList();
    BoundQuery wide =
        registry.engine.bind(
            new Request(
                query,
                new Expr.Call(Operator.OR, tests, 0),
                base.order(),
                List.of(),
                List.of(),
                true));
    assertThat(registry.engine.count(wide, new Cancellation())).isEqualTo(2);
  }
}

package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.json.JsonBinding;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.universe.UniverseFile;
import io.armillary.tests.process.RunningServer;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Exchanges what JSON-B writes with the real routes, which write their JSON in other code. */
class JsonBindingIT {
  private static final String CAMERA = "Jsonb";
  private static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());
  private static final DimensionElement VISIT = UNIVERSE.element("visit");
  private static final Jsonb JSONB = JsonbBuilder.create(JsonBinding.config(VISIT));
  private static final List<DimensionRecord> VISITS =
      List.of(
          visit(
              1, 30.0, "CIRCLE 10 20 1", new Timespan(1_700_000_000_000_000_001L, Timespan.NO_END)),
          visit(2, Double.NaN, "POLYGON 359.9 -0.1 0.1 -0.1 0 0.1", Timespan.EMPTY),
          visit(3, Double.NEGATIVE_INFINITY, "RANGE 350 10 -5 5", Timespan.UNBOUNDED),
          visit(Long.MAX_VALUE, 1e-7, "CIRCLE 10 20 1", new Timespan(Timespan.NO_BEGIN, -5))
              .with("name", "\"Ω\"\n"));

  @BeforeAll
  static void insert() {
    post("records/instrument", List.of(Map.of("name", CAMERA)));
    post(
        "records/physical_filter", List.of(Map.of("instrument", CAMERA, "name", "f", "band", "r")));
    post("records/day_obs", List.of(Map.of("instrument", CAMERA, "id", 1)));
    post("records/visit", VISITS);
  }

  @Test
  void recordHasTheSameTextAsTheRouteGives() {
    List<String> lines = post("query?format=ndjson", visits().orderBy("visit")).lines().toList();
    assertThat(lines).isEqualTo(VISITS.stream().map(JSONB::toJson).toList());
    assertThat(lines).map(line -> JSONB.fromJson(line, DimensionRecord.class)).isEqualTo(VISITS);
  }

  @Test
  void routeAnswersAQueryWithEveryMember() {
    SkyPoint centre = SkyPoint.of(10, 20);
    Query query =
        visits()
            .where("visit.region OVERLAPS :centre")
            .bind("centre", centre)
            .within(VISITS.stream().map(DimensionRecord::dataId).toList())
            .crossMatch(
                List.of(
                    new Position("begin", centre, 0.1, 1_700_000_000_000_000_001L),
                    new Position("before", centre, 0.1, 1_700_000_000_000_000_000L)))
            .orderBy("-visit")
            .fields("id")
            .limit(5);
    assertThat(Call.parse(post("query", query)))
        .isEqualTo(Call.json("{`rows`: [{`_position`: `begin`, `id`: 1}]}"));
  }

  @Test
  void dataIdHasTheSameTextAsTheRouteGives() {
    DataCoordinate id = VISITS.get(0).dataId();
    String expanded = Call.parse(post("expand", id)).get("data_id").toString();
    assertThat(JSONB.toJson(JSONB.fromJson(expanded, DataCoordinate.class))).isEqualTo(expanded);
    assertThat(JSONB.fromJson(expanded, DataCoordinate.class)).isEqualTo(id);
  }

  private static Query visits() {
    return Query.forRecords("visit").dataId(Map.of("instrument", CAMERA));
  }

  private static DimensionRecord visit(long id, double seconds, String pos, Timespan span) {
    return VISIT
        .recordType()
        .of(Map.of("instrument", CAMERA, "id", id, "physical_filter", "f", "day_obs", 1))
        .with("exposure_time", seconds)
        .with("region", Region.fromPos(pos))
        .with("timespan", span);
  }

  private static String post(String route, Object body) {
    RunningServer demo = RunningServer.demo();
    return Call.to(demo, "api/v1/" + route)
        .token(demo.token())
        .post(JSONB.toJson(body).getBytes(UTF_8))
        .text();
  }
}

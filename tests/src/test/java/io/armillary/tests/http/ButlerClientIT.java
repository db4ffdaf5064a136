package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.core.record.RecordJson;
import io.armillary.core.universe.Descriptions;
import io.armillary.core.universe.UniverseFile;
import io.armillary.tests.process.RunningServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ButlerClientIT {
  private static final String DEEP =
      compare(key("instrument"), "==", "{`expression_type`:`string`,`value`:`DeepCam`}");
  private static final String DETECTORS =
      "{`result_type`:`data_coordinate`,`dimensions`:[`instrument`,`detector`],`order_by`:[{`expression_type`:`reversed`,`operand`:"
          + key("detector")
          + "}]}";
  private static final String RANGE =
      "{`predicate_type`:`in_range`,`member`:" + key("detector") + ",`start`:1,`stop`:7,`step`:3}";

  @ParameterizedTest
  @ValueSource(strings = {"butler.yaml", "butler.json"})
  void configurationNeedsNoToken(String file) {
    assertThat(Call.to(Strict.server(), "butler/" + file).tree().at("/remote_butler/url").asText())
        .isEqualTo("<butlerRoot>");
    assertThat(Call.to(Strict.server(), "butler/" + file).method("HEAD").send().status())
        .isEqualTo(200);
    assertThat(Call.to(Strict.server(), "butler/" + file).method("OPTIONS").send().status())
        .isBetween(200, 204);
  }

  @Test
  void universeReplyIsTheServersUniverse() {
    DimensionUniverse served = UniverseFile.parse(to("universe").tree().get("universe").toString());
    assertThat(
            Call.parse(new String(RecordJson.bytes(Descriptions.of(served)), UTF_8))
                .findValues("minimal_group"))
        .isEqualTo(RunningServer.demo().get("api/v1/elements").json().findValues("minimal_group"));
  }

  @Test
  void rangesExcludeTheirStopAndOrderIsKept() {
    assertThat(rows(query("[[" + DEEP + "],[" + RANGE + "]]", "", "", DETECTORS)))
        .containsExactly(
            Call.json("{`dataId`:{`instrument`:`DeepCam`,`detector`:4},`records`:null}"),
            Call.json("{`dataId`:{`instrument`:`DeepCam`,`detector`:1},`records`:null}"));
  }

  @Test
  void defaultGovernorFillsInForOneThatTheQueryLeavesOut() {
    assertThat(error(to("query/count").post(query("[[" + RANGE + "]]", "", "", DETECTORS))))
        .isEqualTo("invalid_query");
    assertThat(
            to("query/count")
                .post(
                    query(
                        "[[" + RANGE + "]]",
                        "",
                        ",`default_data_id`:{`dataId`:{`instrument`:`WideCam`}}",
                        DETECTORS))
                .tree())
        .isEqualTo(Call.json("{`count`:2}"));
  }

  @Test
  void defaultGovernorConstrainsEveryQueryThatDoesNotNameItsKey() {
    String wide = ",`default_data_id`:{`dataId`:{`instrument`:`WideCam`,`skymap`:`absent`}}";
    String field =
        "{`predicate_type`:`is_null`,`operand`:{`expression_type`:`dimension_field`,`element`:`instrument`,`field`:`class_name`}}";
    Map<String, String> expected =
        Map.of(
            "[]",
            "WideCam",
            "[[" + field + ",{`predicate_type`:`not`,`operand`:" + field + "}]]",
            "WideCam",
            "[[" + DEEP + "]]",
            "DeepCam");
    expected.forEach(
        (predicate, instrument) ->
            assertThat(rows(query(predicate, "", wide, DETECTORS)))
                .extracting(row -> row.at("/dataId/instrument").asText())
                .containsOnly(instrument));
  }

  @Test
  void onlyTheUploadsThatTheTreeNamesConstrainIt() {
    String inputs =
        ",`additional_query_inputs`:[{`type`:`upload`,`key`:`a`,`dimensions`:[`instrument`,`detector`],`rows`:[[`WideCam`,3]]},"
            + "{`type`:`upload`,`key`:`b`,`dimensions`:[`instrument`],`rows`:[]}]";
    assertThat(rows(query("[]", ",`data_coordinate_uploads`:{`a`:[]}", inputs, DETECTORS)))
        .extracting(row -> row.get("dataId"))
        .containsExactly(Call.json("{`instrument`:`WideCam`,`detector`:3}"));
    assertThat(
            to("query/any")
                .post(query("[]", ",`data_coordinate_uploads`:{`b`:[]}", inputs, "null"))
                .tree())
        .isEqualTo(Call.json("{`found_rows`:false}"));
  }

  @Test
  void recordsComeInPagesWithTheClientsTypes() {
    List<JsonNode> exposures =
        rows(
            query(
                "[[" + DEEP + "]]",
                "",
                "",
                "{`result_type`:`dimension_record`,`element`:`visit_detector_region`,`limit`:2500}"));
    assertThat(exposures)
        .hasSize(2500)
        .allMatch(row -> row.at("/record/region").asText().startsWith("70"));
    JsonNode visit =
        to("expand_data_id")
            .post(
                "{`data_id`:{`instrument`:`DeepCam`,`visit`:"
                    + exposures.get(0).at("/record/visit")
                    + "}}")
            .tree()
            .at("/data_coordinate/records/visit/record");
    assertThat(visit.get("exposure_time").isDouble()).isTrue();
    assertThat(visit.get("timespan")).hasSize(2).allMatch(JsonNode::isLong);
  }

  @Test
  void stringHoldsNothingThatPythonTakesForTheEndOfALine() {
    String text = "a\u2028b\u0085c";
    RunningServer.demo()
        .post(
            "api/v1/records/instrument",
            Call.quoted("{`name`:`LineCam`,`class_name`:`" + text + "`}"))
        .json();
    String query =
        query(
                "[[" + DEEP.replace("DeepCam", "LineCam") + "]]",
                "",
                "",
                "{`result_type`:`dimension_record`,`element`:`instrument`}")
            .replace(",`detector`", "");
    assertThat(to("query/execute").post(query).text()).doesNotContain("\u2028", "\u0085");
    assertThat(rows(query))
        .extracting(row -> row.at("/record/class_name").asText())
        .containsExactly(text);
  }

  @Test
  void usersErrorsHaveTheTypesThatTheClientKnows() {
    assertThat(
            error(to("query/execute").post(query("[]", ",`datasets`:{`raw`:{}}", "", DETECTORS))))
        .isEqualTo("unimplemented_query");
    assertThat(
            error(
                to("query/execute")
                    .post(query("[]", ",`materializations`:{`a`:[]}", "", DETECTORS))))
        .isEqualTo("invalid_query");
    assertThat(error(to("collection_info"))).isEqualTo("unimplemented_query");
    assertThat(error(to("query/execute").post("{}"))).isEqualTo("invalid_query");
    assertThat(error(to("expand_data_id").post("{`data_id`:{`instrument`:`DeepCam`,`visit`:-1}}")))
        .isEqualTo("data_id_value");
    assertThat(error(to("expand_data_id").post("{`data_id`:{`visit`:1}}")))
        .isEqualTo("dimension_name");
  }

  private static String key(String dimension) {
    return "{`expression_type`:`dimension_key`,`dimension`:`" + dimension + "`}";
  }

  private static String compare(String a, String operator, String b) {
    return "{`predicate_type`:`comparison`,`a`:"
        + a
        + ",`operator`:`"
        + operator
        + "`,`b`:"
        + b
        + "}";
  }

  private static String query(String operands, String moreTree, String moreQuery, String result) {
    return "{`query`:{`tree`:{`dimensions`:[`instrument`,`detector`],`predicate`:{`operands`:"
        + operands
        + "}"
        + moreTree
        + "}"
        + moreQuery
        + "},`result_spec`:"
        + result
        + "}";
  }

  private static List<JsonNode> rows(String query) {
    return to("query/execute")
        .post(query)
        .text()
        .lines()
        .flatMap(line -> Streams.stream(Call.parse(line).path("rows")))
        .toList();
  }

  private static String error(Call call) {
    RunningServer.Reply reply = call.send();
    assertThat(reply.status()).as(reply.text()).isEqualTo(422);
    return Call.parse(reply.text()).get("error_type").asText();
  }

  private static Call to(String route) {
    return Call.to(RunningServer.demo(), "butler/v1/" + route).token("any token");
  }
}

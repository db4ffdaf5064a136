package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.tests.process.RunningServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryRoutesIT {
  private static final String COSMOS =
      "instrument = 'DeepCam' AND visit.region OVERLAPS POINT(150.1, 2.2)";

  /** The demo takes three passes in six bands at each deep field. */
  private static final int VISITS = 18;

  @Test
  void getAndPostGiveTheSameRows() {
    JsonNode posted =
        to("query")
            .post(
                "{`dimensions`:[`visit`],`where`:`visit.region OVERLAPS POINT(:ra, 2.2) AND band IN (:bands)`,"
                    + "`bind`:{`ra`:150.1,`bands`:[`u`,`y`]},`data_id`:{`instrument`:`DeepCam`},`order_by`:[`band`,`-visit`],`limit`:4}")
            .tree();
    assertThat(posted.findValuesAsText("band")).containsExactly("u", "u", "u", "y");
    assertThat(
            to(
                    "query",
                    "dimensions",
                    "visit",
                    "where",
                    COSMOS + " AND band IN (:b)",
                    "bind",
                    "{\"b\":[\"u\",\"y\"]}",
                    "order_by",
                    "band,-visit",
                    "limit",
                    "4")
                .tree())
        .isEqualTo(posted);
  }

  @Test
  void bodyThatIsLabelledAsFormIsStillJson() {
    assertThat(
            to("query/count")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .post("{`records`:`visit`,`where`:`" + COSMOS + "`}")
                .tree()
                .get("count")
                .asInt())
        .isEqualTo(VISITS);
  }

  @Test
  void anyAndExplainTellOfAnEmptyAnswer() {
    assertThat(to("query/any", "records", "visit", "where", COSMOS).tree())
        .isEqualTo(Call.json("{`any`:true}"));
    String nothing = "{`records`:`visit`,`where`:`instrument = 'WideCam' AND band = 'q'`}";
    assertThat(to("query/any").post(nothing).tree()).isEqualTo(Call.json("{`any`:false}"));
    assertThat(to("query/explain").post(nothing).tree().get("messages").toString()).contains("'q'");
  }

  @Test
  void pagesJoinUpToTheWholeAnswer() {
    List<JsonNode> rows = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page =
          to(
                  "query",
                  "records",
                  "visit",
                  "where",
                  COSMOS,
                  "order_by",
                  "-visit",
                  "limit",
                  "7",
                  "cursor",
                  cursor)
              .tree();
      page.get("rows").forEach(rows::add);
      cursor = page.get("next").textValue();
    }
    assertThat(
            to("query", "records", "visit", "where", COSMOS, "order_by", "-visit")
                .tree()
                .get("rows"))
        .hasSize(VISITS)
        .containsExactlyElementsOf(rows);
  }

  @Test
  void dataIdsConstrainAndRecordsAreAttached() {
    JsonNode rows =
        to("query")
            .post(
                "{`dimensions`:[`detector`],`data_ids`:[{`instrument`:`DeepCam`,`detector`:2}],`with_records`:true}")
            .tree()
            .get("rows");
    assertThat(rows).hasSize(1);
    assertThat(rows.at("/0/_records/detector/id").asInt()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "ndjson,application/x-ndjson,\"target_name\":\"COSMOS\"",
    "csv,text/csv,COSMOS",
    "votable,application/x-votable+xml,<TD>COSMOS</TD>"
  })
  void formatIsChosenByParameterOrByAccept(String format, String mediaType, String cell) {
    RunningServer.Reply reply =
        to("query", "records", "visit", "where", COSMOS, "order_by", "visit")
            .header("Accept", "*/*;q=0.1, " + mediaType)
            .send();
    assertThat(reply.headers().firstValue("Content-Type").orElseThrow()).startsWith(mediaType);
    assertThat(reply.text().lines()).filteredOn(line -> line.contains(cell)).hasSize(VISITS);
    assertThat(
            to("query", "records", "visit", "where", COSMOS, "order_by", "visit", "format", format)
                .text())
        .endsWith(reply.text().substring(reply.text().indexOf(cell)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"20", "5000"})
  void shortAndLongAnswersAreGzippedOnRequest(String limit) throws IOException {
    Supplier<Call> call =
        () ->
            to(
                "query",
                "records",
                "visit_detector_region",
                "where",
                "instrument = 'DeepCam'",
                "order_by",
                "visit,detector",
                "limit",
                limit);
    HttpResponse<byte[]> packed =
        call.get()
            .header("Accept-Encoding", "br, gzip")
            .start(HttpResponse.BodyHandlers.ofByteArray())
            .join();
    assertThat(packed.headers().firstValue("Content-Encoding")).contains("gzip");
    String plain = call.get().text();
    assertThat(
            new String(
                new GZIPInputStream(new ByteArrayInputStream(packed.body())).readAllBytes(), UTF_8))
        .isEqualTo(plain);
    assertThat(Call.parse(plain).get("rows")).hasSize(Integer.parseInt(limit));
  }

  @Test
  void crossMatchTakesSpreadsheetsAndJsonAlike() {
    JsonNode fromFile =
        to(
                "crossmatch",
                "dimensions",
                "visit",
                "where",
                "instrument = 'DeepCam'",
                "order_by",
                "visit")
            .post(
                "My targets\r\nName;RA;Dec\r\nfield;10:00:24;2,2\r\npole;0;90\r\n"
                    .getBytes(StandardCharsets.UTF_16))
            .tree();
    assertThat(fromFile.findValuesAsText("_position")).hasSize(VISITS).containsOnly("field");
    assertThat(
            to("query")
                .post(
                    "{`dimensions`:[`visit`],`where`:`instrument = 'DeepCam'`,`order_by`:[`visit`],`positions`:[{`name`:`field`,`ra`:150.1,`dec`:2.2}]}")
                .tree())
        .isEqualTo(fromFile);
  }

  @Test
  void coverageAndDepthHoldThePixelOfTheField() {
    long pixel = to("skypix/healpix7", "ra", "10:00:24", "dec", "2.2").tree().get("id").asLong();
    JsonNode moc =
        to("query/moc", "dimensions", "visit,detector", "where", COSMOS, "order", "7").tree();
    assertThat(moc.properties())
        .anyMatch(
            order ->
                Streams.stream(order.getValue())
                    .anyMatch(
                        cell ->
                            cell.asLong() == pixel >> 2 * (7 - Integer.parseInt(order.getKey()))));
    JsonNode depth = to("query/depth", "records", "visit", "where", COSMOS, "order", "7").tree();
    assertThat(depth.get("rows"))
        .anyMatch(row -> row.get("pixel").asLong() == pixel && row.get("count").asInt() == VISITS);
    assertThat(Call.problem(to("query/moc", "records", "detector").send(), 400, "invalid-query"))
        .contains("nothing in it has a region");
  }

  @Test
  void mocHoldsTheTrueCellOfARegionThatTheCellsPolygonMisses() {
    assertThat(
            to(
                    "query/moc",
                    "records",
                    "htm10",
                    "where",
                    "htm10.region OVERLAPS POINT(10, -33.5)",
                    "order",
                    "0")
                .tree())
        .isEqualTo(Call.json("{`0`:[8]}"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "visit.region OVERLAPS POINT(150.1, 2.2)",
        "visit.timespan.end > T'2000-01-01'",
        "visit.exposure_time > 0"
      })
  void conditionOnWhatIsNoKeyNeedsNoGovernor(String where) {
    assertThat(
            to("query", "dimensions", "instrument", "where", where)
                .tree()
                .findValuesAsText("instrument"))
        .contains("DeepCam");
  }

  @Test
  void mocIsARegionAsTextAsJsonAndAsFits() {
    Function<String, byte[]> moc =
        format ->
            to("query/moc", "records", "visit", "where", COSMOS, "order", "9", "format", format)
                .start(HttpResponse.BodyHandlers.ofByteArray())
                .join()
                .body();
    String where = "instrument = 'DeepCam' AND visit.region OVERLAPS :moc";
    JsonNode rows =
        to("query", "dimensions", "visit", "where", where, "order_by", "visit")
            .post(moc.apply("fits"))
            .tree();
    assertThat(rows.get("rows")).hasSize(VISITS);
    for (String value :
        List.of(
            "`" + new String(moc.apply("ascii"), UTF_8).strip() + "`",
            new String(moc.apply("json"), UTF_8),
            "{`fits`:`" + Base64.getEncoder().encodeToString(moc.apply("fits")) + "`}")) {
      assertThat(
              to("query")
                  .post(
                      "{`dimensions`:[`visit`],`order_by`:[`visit`],`where`:`"
                          + where
                          + "`,`bind`:{`moc`:"
                          + value
                          + "}}")
                  .tree())
          .isEqualTo(rows);
    }
    assertThat(
            Call.problem(
                to("query", "dimensions", "visit").post(moc.apply("fits")).send(),
                400,
                "invalid-query"))
        .contains("put :moc in where");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "20000"})
  void noticeIsInTheHeadersAndTheVoTableOfAShortOrALongAnswer(String limit) {
    RunningServer.Reply reply =
        to(
                "query",
                "records",
                "htm9",
                "format",
                "votable",
                "limit",
                limit,
                "where",
                "htm9.region OVERLAPS POLYGON(0, 0, 20, 0, 10, 5, 10, 20) AND htm9.region OVERLAPS :r",
                "bind",
                "{\"r\":{\"pos\":\"POLYGON 0 0 20 0 10 5 10 20\"}}")
            .send();
    assertThat(reply.headers().allValues("Armillary-Notice"))
        .hasSize(2)
        .allMatch(notice -> notice.contains("is the convex hull of its points"));
    assertThat(reply.text())
        .contains("<INFO name=\"Armillary-Notice\" value=\"POLYGON() is the convex hull");
  }

  @Test
  void coneSearchAnswersInVoTableEvenWhenItRefuses() {
    assertThat(
            to("scs/visit", "ra", "150.1", "Dec", "2.2", "SR", "0.01", "VERB", "2").text().lines())
        .filteredOn(line -> line.contains("<TD>COSMOS</TD>"))
        .hasSize(VISITS);
    assertThat(to("scs/visit", "RA", "150.1", "DEC", "<x>", "SR", "1").text())
        .contains("<INFO name=\"Error\"", "&lt;x&gt;");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "{`records`:`visit`,`limt`:1}|Did you mean limit?",
        "{`records`:`visit`,`limit`:`1`}|limit must be a whole number",
        "{}|either records",
        "{`records`:`vist`}|Did you mean visit?",
        "{`records`:`visit`|bad JSON",
        "[]|must be a mapping",
        "{`records`:`visit`,`data_id`:{`visit`:`one`}}|data_id.visit",
        "{`records`:`visit`,`format`:`xls`}|json, ndjson, csv, votable",
        "{`records`:`visit`,`format`:`csv`,`with_records`:true}|flat table",
        "{`records`:`visit`,`where`:`visit = 1`}|DeepCam"
      })
  void badQueryIsRefusedWithItsCause(String body, String cause) {
    assertThat(Call.problem(to("query").post(body).send(), 400, "invalid-query")).contains(cause);
  }

  @Test
  void faultInAnExpressionHasItsColumn() {
    assertThat(
            Call.parse(
                    to(
                            "query",
                            "records",
                            "visit",
                            "where",
                            "band = 'r' AND visit.exposuretime > 1")
                        .send()
                        .text())
                .get("column")
                .asInt())
        .isEqualTo(16);
  }

  @Test
  void unknownRoutesAndMethodsAreProblemsToo() {
    Call.problem(to("nothing").send(), 404, "not-found");
    Call.problem(Call.to(RunningServer.demo(), "nothing.html").send(), 404, "not-found");
    Call.problem(to("elements/nothing").send(), 404, "not-found");
    RunningServer.Reply wrongMethod = to("elements").method("DELETE").send();
    Call.problem(wrongMethod, 405, "method-not-allowed");
    assertThat(wrongMethod.headers().firstValue("Allow").orElseThrow()).contains("GET");
  }

  private static Call to(String route, String... parameters) {
    return Call.to(RunningServer.demo(), "api/v1/" + route, parameters);
  }
}

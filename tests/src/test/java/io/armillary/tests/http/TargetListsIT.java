package io.armillary.tests.http;

import static io.armillary.tests.http.Call.problem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.primitives.Bytes;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetListsIT {
  /** Two targets share a name, and one of them is far from the survey. */
  private static final String LIST =
      "name,ra,dec,mag,id\ntwin,150.1,2.2,19.5,007\ntwin,0,89,,8\nlost,,,1,9\nsouth,53.1,-28.1,21,10\nnorth,10,88,22,11\n";

  /** The demo takes three passes in six bands at each deep field. */
  private static final int VISITS = 18;

  private static final String FORM = "multipart/form-data; boundary=b";

  @Test
  void keptColumnsAndUnmatchedTargetsFollowEachRow() {
    RunningServer.Reply reply = match("keep", "mag,id", "unmatched", "true").post(LIST).send();
    List<JsonNode> rows = rows(reply.json());
    assertThat(rows).hasSize(2 * VISITS + 2);
    assertThat(rows.subList(0, 2 * VISITS))
        .extracting(
            row ->
                row.get("_position").asText()
                    + " "
                    + row.get("mag")
                    + " "
                    + row.get("_position_id").asText())
        .containsOnly("twin 19.5 007", "south 21.0 10");
    assertThat(rows.subList(2 * VISITS, rows.size()))
        .containsExactly(
            Call.json("{`_position`:`twin`,`mag`:null,`_position_id`:`8`,`id`:null}"),
            Call.json("{`_position`:`north`,`mag`:22.0,`_position_id`:`11`,`id`:null}"));
    assertThat(reply.headers().allValues("Armillary-Notice"))
        .anyMatch(notice -> notice.contains("'lost' (line 4)"));
  }

  @Test
  void aTargetThatTheLimitCutsOffIsNotCalledUnmatched() {
    assertThat(rows(match("unmatched", "true", "limit", "5").post(LIST).tree()))
        .hasSize(5)
        .noneMatch(row -> row.get("id").isNull());
  }

  @ParameterizedTest
  @CsvSource({"'', 7", "'', 36", "'', 37", "-exposure_time, 12"})
  void pagesHoldEachRowOnce(String order, int size) {
    // So many targets before the first match make a page look through several windows of the list.
    String list = LIST.replaceFirst("\n", "\n" + "far,0,87,1,1\n".repeat(20));
    List<JsonNode> paged = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page =
          match(
                  "unmatched",
                  "true",
                  "order_by",
                  order,
                  "limit",
                  Integer.toString(size),
                  "cursor",
                  cursor)
              .post(list)
              .tree();
      cursor = page.get("next").textValue();
      assertThat(page.get("rows").size()).isBetween(cursor == null ? 1 : size, size);
      paged.addAll(rows(page));
    }
    assertThat(paged)
        .hasSize(2 * VISITS + 22)
        .containsExactlyInAnyOrderElementsOf(rows(match("unmatched", "true").post(list).tree()));
    if (order.isEmpty()) {
      assertThat(paged.subList(0, VISITS))
          .allMatch(row -> row.get("_position").asText().equals("twin"));
    }
  }

  @Test
  void aCursorOfAnotherListIsRefused() {
    String cursor = match("limit", "1", "cursor", "").post(LIST).tree().get("next").asText();
    assertThat(
            problem(
                match("limit", "1", "cursor", cursor).post(LIST.replace("150.1", "150.2")).send(),
                400,
                "invalid-query"))
        .contains("cursor");
  }

  @Test
  void aFormGivesAGzippedFileAndParameters() throws IOException {
    byte[] form =
        Bytes.concat(
            "--b\r\nContent-Disposition: form-data; name=\"limit\"\r\n\r\n1\r\n--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"a.gz\"\r\n\r\n"
                .getBytes(UTF_8),
            Call.gzip("star;RA (hours);Dec\nétoile;6;0\nb;1;1\nc;;\n".getBytes(UTF_8)),
            "\r\n--b--\r\n".getBytes(UTF_8));
    JsonNode read =
        Call.to(RunningServer.demo(), "api/v1/targets")
            .header("Content-Type", FORM)
            .post(form)
            .tree();
    assertThat(read.get("chosen"))
        .isEqualTo(
            Call.json("{`ra`:`RA (hours)`,`dec`:`Dec`,`name`:`star`,`radius`:null,`time`:null}"));
    assertThat(read.get("targets"))
        .isEqualTo(Call.json("[{`name`:`étoile`,`ra`:90.0,`dec`:0.0,`radius`:0.0,`time`:null}]"));
    assertThat(List.of(read.get("count").asInt(), read.get("skipped").asInt()))
        .containsExactly(2, 1);
  }

  @Test
  void aFormThatIsCutShortIsRefused() {
    String form =
        "--b\r\nContent-Disposition: form-data; name=`f`; filename=`a`\r\n\r\nra,dec\n1,2\n";
    assertThat(problem(match().header("Content-Type", FORM).post(form).send(), 400, "bad-request"))
        .contains("cut short");
  }

  @Test
  void gzipThatUnpacksPastTheLimitIsRefused() throws IOException {
    problem(match().post(Call.gzip(new byte[65 << 20])).send(), 413, "too-large");
  }

  @Test
  void aRefusalOfColumnsListsThemAndAChoiceEndsIt() {
    String list = "u,v\n150.1,2.2\n";
    RunningServer.Reply reply = match().post(list).send();
    assertThat(problem(reply, 400, "invalid-query")).contains("ra_column");
    assertThat(Call.parse(reply.text()).get("columns")).isEqualTo(Call.json("[`u`,`v`]"));
    assertThat(match("ra_column", "u", "dec_column", "v").post(list).tree().get("rows"))
        .hasSize(VISITS);
  }

  private static Call match(String... parameters) {
    String[] query = {"records", "visit", "fields", "id", "where", "instrument = 'DeepCam'"};
    return Call.to(
        RunningServer.demo(),
        "api/v1/crossmatch",
        Stream.concat(Stream.of(query), Stream.of(parameters)).toArray(String[]::new));
  }

  private static List<JsonNode> rows(JsonNode answer) {
    return answer.get("rows").valueStream().toList();
  }
}

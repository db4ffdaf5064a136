package io.armillary.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.FlatFormat;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.notice.Notices;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of docs/queries.md on the demo survey. */
class QueryExamplesIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern TABLE =
      Pattern.compile("\\| (Records|Data IDs) of \\| Where \\| Rows \\|\n.*\n((?:\\|.*\n)+)");
  private static final Pattern ROW = Pattern.compile("\\| `(.*)` \\| `(.*)` \\| (\\d+) \\|");
  private static final Pattern EXCHANGE =
      Pattern.compile("(?s)```http\n(GET|POST) /(\\S+)(.*?)\n\n(.*?)```");
  private static final Pattern COMMAND = Pattern.compile("(?m)^    \\./armillary (query .*)");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  private static Stream<MatchResult> examples(Pattern kind) throws IOException {
    return kind.matcher(Files.readString(Product.root().resolve("docs/queries.md"))).results();
  }

  static Stream<Arguments> rows() throws IOException {
    return examples(TABLE)
        .flatMap(table -> table.group(2).lines().map(line -> Arguments.of(table.group(1), line)));
  }

  static Stream<Arguments> exchanges() throws IOException {
    return examples(EXCHANGE)
        .map(found -> Arguments.of(found.group(1), found.group(2), found.group(3), found.group(4)));
  }

  static Stream<String> commands() throws IOException {
    return examples(COMMAND).map(found -> found.group(1));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void aConditionFindsTheStatedNumberOfRows(String kind, String line) {
    Matcher cells = ROW.matcher(line);
    assertThat(cells.matches()).as(line).isTrue();
    ObjectNode query = JSON.createObjectNode().put("where", cells.group(2));
    if (kind.equals("Records")) {
      query.put("records", cells.group(1));
    } else {
      query.set("dimensions", JSON.valueToTree(cells.group(1).split(", ")));
    }
    assertThat(RunningServer.demo().post("api/v1/query", query.toString()).json().get("rows"))
        .as(line)
        .hasSize(Integer.parseInt(cells.group(3)));
  }

  /** An example may leave out members of the answer, and may write an ellipsis for any text. */
  @ParameterizedTest
  @MethodSource("exchanges")
  void aRequestGetsTheStatedAnswer(String method, String path, String body, String stated)
      throws IOException {
    RunningServer demo = RunningServer.demo();
    JsonNode answer =
        JSON.readTree((method.equals("GET") ? demo.get(path) : demo.post(path, body)).text());
    assertThat(JSON.readTree(stated).properties())
        .isNotEmpty()
        .allSatisfy(
            member -> {
              if (member.getValue().asText().equals("…")) {
                assertThat(answer.path(member.getKey()).textValue()).isNotEmpty();
              } else {
                assertThat(answer.get(member.getKey())).isEqualTo(member.getValue());
              }
            });
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandFindsRows(String command, @TempDir Path folder) throws IOException {
    Path targets =
        Files.writeString(folder.resolve("targets.csv"), "name,ra,dec\nSN a,03:32:24,-28:06:00\n");
    Path alert = folder.resolve("bayestar.multiorder.fits");
    try (OutputStream out = Files.newOutputStream(alert)) {
      AnswerWriter<@Nullable Object[]> map =
          FlatFormat.FITS.open(
              out,
              AnswerHeading.of(
                  List.of(
                      AnswerColumn.of("UNIQ", VoDatatype.LONG, ""),
                      AnswerColumn.of("PROBDENSITY", VoDatatype.DOUBLE, "")),
                  new Notices()));
      // All of the probability is in the cell of order 10 that holds the target.
      map.write(new Object[] {(4L << 20) + 9199500, 1e6});
      map.finish();
    }
    Product.Result result =
        RunningServer.demo()
            .run(
                WORD.matcher(command)
                    .results()
                    .map(
                        word ->
                            word.group(1) != null
                                ? word.group(1)
                                : word.group()
                                    .replace("targets.csv", targets.toString())
                                    .replace(alert.getFileName().toString(), alert.toString()))
                    .toArray(String[]::new));
    assertThat(result.code()).as(result.err()).isZero();
    assertThat(result.out()).contains("DeepCam");
  }

  @Test
  void everyTimeInTheTableOfFormatsIsOnTheSameDay() throws IOException {
    assertThat(examples(Pattern.compile("`(T'[^\\[]+?')`")).map(found -> found.group(1)))
        .hasSizeGreaterThan(5)
        .allSatisfy(
            time ->
                assertThat(
                        RunningServer.demo()
                            .post(
                                "api/v1/query/any",
                                "{\"records\": \"band\", \"where\": \""
                                    + time
                                    + " IN (T'2025-09-02', T'2025-09-03')\"}")
                            .json()
                            .get("any")
                            .asBoolean())
                    .isTrue());
  }
}

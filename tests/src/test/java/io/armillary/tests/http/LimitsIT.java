package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsIT {
  static Stream<Arguments> excesses() {
    String bomb =
        IntStream.range(1, 30)
            .mapToObj(i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n")
            .collect(joining("", "a0: &a0 [x]\n", "data: []"));
    return Stream.of(
        excess("query", "[".repeat(100_000), "nesting depth"),
        excess(
            "query",
            "{`records`:`band`,`bind`:{`a`:[" + "{},".repeat(5_000_000) + "1]}}",
            "more than 1000000 values"),
        excess("query", "{`records`:`band`,`where`:`" + "x".repeat(20 << 20) + "`}", "length"),
        excess(
            "query",
            "{`records`:`band`,`where`:`" + "band = 'r' OR ".repeat(10_000) + "true`}",
            "100000"),
        excess(
            "query",
            "{`records`:`band`,`where`:`" + "(".repeat(5000) + "true" + ")".repeat(5000) + "`}",
            "deep"),
        excess(
            "query",
            "{`records`:`band`,`data_ids`:[" + "{`band`:`r`},".repeat(100_000) + "{}]}",
            "100000"),
        excess(
            "records/tract",
            "[{`skymap`:`s`,`id`:1,`region`:`POLYGON" + " 1 2".repeat(5000) + "`}]",
            "4096"),
        excess(
            "records/instrument",
            "[{`name`:`a`,`class_name`:`" + "x".repeat(70_000) + "`}]",
            "65536"),
        excess("records/instrument", "name\n`" + "x\n".repeat(8 << 20), "quote"),
        excess("import", bomb, "aliases expand"),
        excess("import", "data: " + "[".repeat(100_000), "deep"));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("excesses")
  void excessIsRefusedClearly(String route, String body, String cause) {
    RunningServer.Reply reply = Strict.write("api/v1/" + route).post(body).send();
    assertThat(reply.status()).as(reply.text()).isIn(400, 413);
    assertThat(reply.text()).contains(cause).hasSizeLessThan(1000);
  }

  @Test
  void bodyThatIsDeclaredTooLargeIsRefusedBeforeItIsSent() throws IOException {
    try (Socket socket =
        Strict.open("POST /api/v1/import", "localhost", "Content-Length: " + (1L << 40))) {
      assertThat(Strict.status(socket)).isEqualTo(413);
    }
  }

  @Test
  void bodyIsMeasuredAfterDecompressionAndLeavesNoFile() throws IOException {
    RunningServer.Reply reply =
        Strict.write("api/v1/import")
            .header("Content-Encoding", "gzip")
            .post(Call.gzip(new byte[Strict.MAX_BODY + 1]))
            .send();
    assertThat(Call.problem(reply, 413, "too-large")).contains("" + Strict.MAX_BODY);
    Product.await(
        "the spooled body is gone",
        () ->
            Strict.server()
                .process()
                .children()
                .map(
                    child ->
                        Product.run(new ProcessBuilder("ls", "-l", "/proc/" + child.pid() + "/fd"))
                            .out())
                .noneMatch(files -> files.contains(".tmp (deleted)")));
  }

  @Test
  @Tag("system")
  void manyLargeBodiesAtOnceDoNotExhaustTheHeap() {
    byte[] body =
        Call.quoted("{`records`:`band`,`nonsense`:[" + "{},".repeat(990_000) + "1]}")
            .getBytes(UTF_8);
    List<CompletableFuture<HttpResponse<String>>> calls =
        Stream.generate(
                () ->
                    Strict.read("api/v1/query")
                        .post(body)
                        .start(HttpResponse.BodyHandlers.ofString()))
            .limit(24)
            .toList();
    assertThat(calls)
        .extracting(call -> call.join().body())
        .allMatch(
            text -> text.contains("takes no 'nonsense'") || text.contains("other large requests"));
  }

  @Test
  @Tag("system")
  void queryThatOutlastsItsTimeIsStopped() throws IOException, SQLException {
    try (RunningServer server = RunningServer.start(Map.of("ARMILLARY_QUERY_SECONDS", "1"))) {
      server.get("api/v1/query?records=instrument");
      try (Connection lock = Strict.lockVisits(server)) {
        assertThat(Call.problem(server.get("api/v1/query?records=visit"), 413, "too-large"))
            .contains("1 s");
      }
    }
  }

  private static Arguments excess(String route, String body, String cause) {
    return Arguments.of(route, body, cause);
  }
}

package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The limits on bodies and on time. {@link InputLimitsIT} has those on what a body says. */
@Tag("system")
class LimitsIT {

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
  void queryThatOutlastsItsTimeIsStopped() throws IOException, SQLException {
    try (RunningServer server = RunningServer.start(Map.of("ARMILLARY_QUERY_SECONDS", "1"))) {
      server.get("api/v1/query?records=instrument");
      try (Connection lock = Strict.lockVisits(server)) {
        assertThat(Call.problem(server.get("api/v1/query?records=visit"), 413, "too-large"))
            .contains("1 s");
      }
    }
  }
}

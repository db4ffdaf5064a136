package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class ChangesIT {
  private static final String ROUTE = "api/v1/changes";
  private final RunningServer server = RunningServer.demo();
  private final String camera = "Feed" + Long.toHexString(System.nanoTime());
  private String cursor;

  @BeforeEach
  void start() {
    server.post("api/v1/records/instrument", Call.quoted("[{`name`:`" + camera + "`}]")).json();
    JsonNode now = Call.to(server, ROUTE).tree();
    assertThat(now.get("changes")).isEmpty();
    cursor = now.get("next").asText();
  }

  @Test
  void pagesGiveEachChangeOnce() {
    insert(1, 3);
    JsonNode first = Call.to(server, ROUTE, "after", cursor, "limit", "2").tree();
    JsonNode second = Call.to(server, ROUTE, "after", first.get("next").asText()).tree();

    assertThat(first.get("changes")).containsExactly(change(1), change(2));
    assertThat(second.get("changes")).containsExactly(change(3));
    assertThat(
            Call.to(server, ROUTE, "after", cursor, "elements", "visit,tract", "wait", "0.2")
                .tree()
                .get("changes"))
        .isEmpty();
  }

  @Test
  void badArgumentsAndForeignCursorsAreRefused() {
    assertThat(
            Call.problem(Call.to(server, ROUTE, "elements", "vist").send(), 400, "invalid-query"))
        .contains("Did you mean visit?");
    Call.problem(Call.to(server, ROUTE, "after", "").send(), 400, "invalid-query");
    Call.problem(Call.to(server, ROUTE).post("{}").send(), 405, "method-not-allowed");
    String foreign =
        cursor.substring(0, 2) + (cursor.charAt(2) == 'A' ? 'B' : 'A') + cursor.substring(3);
    Call.problem(
        Call.to(server, ROUTE, "after", foreign).header("Accept", "text/event-stream").send(),
        410,
        "stale-cursor");
  }

  /** The server has 200 threads, and 48 connections for such work. */
  @Test
  void thousandReadersWaitAtOnceAndAllHear() {
    List<CompletableFuture<HttpResponse<String>>> polls = new ArrayList<>();
    for (int batch = 1; batch <= 10; batch++) {
      for (int i = 0; i < 100; i++) {
        polls.add(
            Call.to(server, ROUTE, "after", cursor, "wait", "100")
                .start(HttpResponse.BodyHandlers.ofString()));
      }
      Product.await("they wait", () -> waiting() >= polls.size());
    }
    assertThat(polls).noneMatch(CompletableFuture::isDone);

    insert(7, 7);

    assertThat(polls)
        .allSatisfy(
            poll ->
                assertThat(Call.parse(poll.join().body()).get("changes"))
                    .containsExactly(change(7)));
  }

  @Test
  void eventsGoOnPastAStalledReaderAndResumeFromAnId() throws IOException {
    int count = 25_000;
    String middle = "";
    try (Socket stalled = new Socket(server.uri().getHost(), server.uri().getPort());
        Stream<String> stream = events(Call.to(server, ROUTE, "after", cursor))) {
      stalled
          .getOutputStream()
          .write(
              ("GET /"
                      + ROUTE
                      + "?after="
                      + cursor
                      + " HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n")
                  .getBytes(UTF_8));
      Iterator<String> lines = stream.iterator();
      insert(1, count);
      for (int id = 1; id <= count; ) {
        String line = lines.next();
        if (line.startsWith("data: ")) {
          assertThat(line.substring(6)).isEqualTo(changeText(id++));
        } else if (line.startsWith("id: ") && id == 5) {
          middle = line.substring(4);
        }
      }
    }
    try (Stream<String> resumed =
        events(Call.to(server, ROUTE, "after", cursor).header("Last-Event-ID", middle))) {
      assertThat(resumed.filter(line -> line.startsWith("data: ")).findFirst())
          .contains("data: " + changeText(6));
    }
  }

  @Test
  void commandGoesOnFromItsCursorFileAndFollows() throws IOException {
    Path file = Files.writeString(Product.temporaryFolder().resolve("cursor"), cursor);
    insert(1, 2);
    assertThat(server.run("changes", "--cursor-file", file.toString()).out().lines())
        .containsExactly(changeText(1), changeText(2));
    Process follower =
        Product.command(
                Map.of(),
                List.of(
                    Product.script().toString(),
                    "changes",
                    "--follow",
                    "--cursor-file",
                    file.toString(),
                    "--server",
                    server.uri().toString()))
            .start();
    try (BufferedReader lines = follower.inputReader()) {
      for (int id = 3; id <= 4; id++) {
        insert(id, id);
        assertThat(lines.readLine()).isEqualTo(changeText(id));
      }
    } finally {
      follower.destroy();
    }
  }

  private static Stream<String> events(Call call) {
    HttpResponse<Stream<String>> response =
        call.header("Accept", "text/event-stream")
            .start(HttpResponse.BodyHandlers.ofLines())
            .join();
    assertThat(response.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("text/event-stream");
    return response.body();
  }

  private double waiting() {
    return server
        .get("metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith("armillary_change_readers "))
        .mapToDouble(line -> Double.parseDouble(line.split(" ")[1]))
        .sum();
  }

  private void insert(int first, int last) {
    server
        .post(
            "api/v1/records/day_obs",
            IntStream.rangeClosed(first, last)
                .mapToObj(id -> Call.quoted("{`instrument`:`" + camera + "`,`id`:" + id + "}"))
                .collect(Collectors.joining("\n")))
        .json();
  }

  private String changeText(int id) {
    return Call.quoted(
        "{`element`:`day_obs`,`kind`:`inserted`,`data_id`:{`instrument`:`"
            + camera
            + "`,`day_obs`:"
            + id
            + "},`writer`:`token:writer`}");
  }

  private JsonNode change(int id) {
    return Call.parse(changeText(id));
  }
}

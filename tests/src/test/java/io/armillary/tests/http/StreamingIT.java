package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Streams;
import com.google.common.io.Closer;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class StreamingIT {
  private static final String BLOCKED = "api/v1/query?records=visit";

  /** About 20 MB of JSON, which is more than the buffers of a socket hold. */
  private static final String LONG =
      "api/v1/query?dimensions=tract,detector&data_id=%7B%22skymap%22:%22Long%22,%22instrument%22:%22LongCam%22%7D";

  private static final int LONG_SIDE = 550;

  @BeforeAll
  static void loadRecords() {
    String ids =
        IntStream.range(0, LONG_SIDE).mapToObj(id -> "NAME," + id + "\n").collect(joining());
    Strict.write("api/v1/records/instrument").post("name\nLongCam").text();
    Strict.write("api/v1/records/skymap").post("name\nLong").text();
    Strict.write("api/v1/records/detector")
        .post("instrument,id\n" + ids.replace("NAME", "LongCam"))
        .text();
    Strict.write("api/v1/records/tract").post("skymap,id\n" + ids.replace("NAME", "Long")).text();
  }

  @Test
  void hangUpCancelsItsSqlAndLostDatabaseLeavesOtherAnswersVisiblyBroken() throws Exception {
    try (Connection lock = Strict.lockVisits(Strict.server());
        Connection watcher = Strict.database(Strict.server())) {
      List<Call> calls =
          List.of(
              Strict.read(BLOCKED),
              Strict.read(BLOCKED + "&format=csv"),
              Strict.read("api/v1/export"),
              Strict.read("butler/v1/query/execute")
                  .post(
                      "{`query`:{`tree`:{}},`result_spec`:{`result_type`:`dimension_record`,`element`:`visit`}}"));
      List<ByteArrayOutputStream> bodies =
          Stream.generate(ByteArrayOutputStream::new).limit(calls.size()).toList();
      List<CompletableFuture<HttpResponse<Void>>> others =
          Streams.zip(
                  calls.stream(),
                  bodies.stream(),
                  (call, body) ->
                      call.start(
                          HttpResponse.BodyHandlers.ofByteArrayConsumer(
                              bytes -> bytes.ifPresent(body::writeBytes))))
              .toList();
      try (Socket impatient = Strict.open("GET /" + BLOCKED, "localhost")) {
        Product.await("all five wait for the lock", () -> blocked(watcher, "pid") == 5);
      }
      Product.await("one query is cancelled", () -> blocked(watcher, "pid") == 4);
      Product.await(
          "the others have begun", () -> bodies.stream().allMatch(body -> body.size() > 0));
      blocked(watcher, "pg_terminate_backend(pid)");

      List<String> texts =
          Streams.zip(bodies.stream(), others.stream(), StreamingIT::receivedBeforeFailure)
              .toList();
      assertThat(texts).allMatch(text -> text.contains("database"));
      assertThatThrownBy(() -> Call.parse(texts.get(0))).isInstanceOf(UncheckedIOException.class);
      assertThat(texts.subList(1, 3)).allMatch(text -> text.contains("\n\"ERROR unavailable: "));
      assertThat(texts.get(3).lines().map(line -> Call.parse(line).get("type").asText()))
          .startsWith("keep-alive")
          .endsWith("error");
    }
  }

  @Test
  @Tag("system")
  void queryBeyondTheLimitIsToldToComeBack() throws Exception {
    List<CompletableFuture<HttpResponse<String>>> waiting;
    try (Connection lock = Strict.lockVisits(Strict.server());
        Connection watcher = Strict.database(Strict.server())) {
      waiting =
          Stream.generate(() -> Strict.read(BLOCKED).start(HttpResponse.BodyHandlers.ofString()))
              .limit(Strict.MAX_QUERIES)
              .toList();
      Product.await("every slot is taken", () -> blocked(watcher, "pid") == Strict.MAX_QUERIES);
      RunningServer.Reply refused = Strict.read("api/v1/query?records=tract").send();
      assertThat(Call.problem(refused, 503, "unavailable"))
          .contains(Strict.MAX_QUERIES + " queries");
      assertThat(refused.headers().firstValue("Retry-After")).isPresent();
    }
    assertThat(waiting).allMatch(call -> Call.parse(call.join().body()).get("rows").isArray());
  }

  @Test
  @Tag("system")
  void slowReadersLeaveRoomForOthersAndStillGetEveryRow() {
    List<HttpResponse<InputStream>> slow =
        Stream.generate(
                () ->
                    Strict.read(LONG + "&format=ndjson")
                        .start(HttpResponse.BodyHandlers.ofInputStream())
                        .join())
            .limit(Strict.MAX_QUERIES + 1)
            .toList();
    Product.await(
        "those that may not wait have run ahead",
        () -> Strict.metric("queries_running") <= Strict.MAX_QUERIES / 2);
    assertThat(Strict.read(LONG + "&limit=3").tree().get("rows")).hasSize(3);
    assertThat(slow)
        .allMatch(
            response ->
                received(response.body()).lines().distinct().count() == LONG_SIDE * LONG_SIDE);
  }

  @Test
  void stalledSendersCannotTakeEveryThread() throws IOException {
    try (Closer stalled = Closer.create()) {
      for (int i = 0; i < 300; i++) {
        stalled.register(Strict.open("POST /api/v1/query", "localhost", "Content-Length: 100"));
      }
      assertThat(
              Strict.read("api/v1/query/count")
                  .post("{`records`:`tract`,`where`:`skymap = 'Long'`}")
                  .tree()
                  .get("count")
                  .asInt())
          .isEqualTo(LONG_SIDE);
      Product.await(
          "the surplus is dropped",
          () ->
              Strict.metric(
                      "http_requests_total{method=\"POST\",route=\"/api/v1/query\",status=\"408\"}")
                  >= 200);
    }
  }

  /** Counts the queries that wait for a lock, and computes an expression for each. */
  private static int blocked(Connection watcher, String expression) {
    try (Statement statement = watcher.createStatement();
        ResultSet count =
            statement.executeQuery(
                "SELECT count("
                    + expression
                    + ") FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query NOT ILIKE 'analyze%' AND backend_type = 'client backend'")) {
      count.next();
      return count.getInt(1);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns what came before a transfer failed, which it must. */
  private static String receivedBeforeFailure(
      ByteArrayOutputStream text, CompletableFuture<?> call) {
    assertThatThrownBy(call::join).hasCauseInstanceOf(IOException.class);
    return text.toString(UTF_8);
  }

  private static String received(InputStream body) {
    try (body) {
      return new String(body.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

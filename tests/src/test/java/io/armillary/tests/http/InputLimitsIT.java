package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Streams;
import com.google.common.primitives.Bytes;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tries each limit on input from both sides, on one server with a heap of 512 MB. The server exits
 * if that runs out.
 */
@Tag("system")
class InputLimitsIT {
  private static final Duration STATUS_IS_OPEN = Duration.ofSeconds(5);

  private static RunningServer server;

  @BeforeAll
  static void start() {
    server =
        RunningServer.start(
            Map.of(
                "JAVA_OPTS",
                "-Xmx512m -XX:TieredStopAtLevel=1 -XX:+ExitOnOutOfMemoryError",
                "ARMILLARY_JOB_QUOTA",
                "20"));
    call("api/v1/import")
        .post(
            """
        universe_version: 8
        data:
        - {type: dimension, element: instrument, records: [{name: A}]}
        - {type: dimension, element: physical_filter, records: [{instrument: A, name: f, band: r}]}
        - {type: dimension, element: day_obs, records: [{instrument: A, id: 1}]}
        - {type: dimension, element: visit, records: [{instrument: A, id: 1, physical_filter: f, day_obs: 1, region: CIRCLE 10 0 1}]}
        """)
        .text();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  static Call call(String path, String... parameters) {
    return Call.to(server, path, parameters).token(server.token());
  }

  static Stream<InputLimit> limits() {
    return Streams.concat(
        QueryLimits.all(), AdqlLimits.all(), RecordLimits.all(), TableLimits.all());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("limits")
  void inputPastALimitIsRefusedAndInputWithinItIsTaken(InputLimit limit) throws IOException {
    assertRefused(limit.call().of(limit.past()), limit);

    RunningServer.Reply answer = limit.call().of(limit.within()).send();
    assertThat(answer.status()).as(Ascii.truncate(answer.text(), 2000, "...")).isEqualTo(200);

    assertThat(Files.readAllLines(Product.root().resolve("docs/operations.md")))
        .filteredOn(line -> line.startsWith("| " + limit.row()))
        .singleElement()
        .asString()
        .matches(".*\\|[^|]*" + limit.status() + "[^|]*\\|");
  }

  /** A few kilobytes each, they would together take the heap several times over. */
  @Test
  void smallFilesThatUnpackToMuchTakeTurns() throws IOException {
    byte[] pages = LargeFiles.parquet(40_000, 63 * InputLimit.MIB, 0);
    byte[] map = QueryLimits.packedMap(1_000_000);
    String mapInJson =
        "{`records`:`visit`,`bind`:{`a`:{`fits`:`"
            + Base64.getEncoder().encodeToString(map)
            + "`}}}";
    byte[] form =
        Bytes.concat(
            "--b\r\nContent-Disposition: form-data; name=f; filename=f\r\n\r\n".getBytes(UTF_8),
            pages,
            "\r\n--b--\r\n".getBytes(UTF_8));
    assertAnsweredOrBusy(200, call("api/v1/targets", "limit", "0").post(pages));
    assertAnsweredOrBusy(
        200,
        call("tap/sync", "UPLOAD", "t,param:f", "QUERY", "SELECT COUNT(*) FROM TAP_UPLOAD.t")
            .header("Content-Type", "multipart/form-data; boundary=b")
            .post(form));
    assertAnsweredOrBusy(200, call("api/v1/query/count").post(mapInJson));
    assertAnsweredOrBusy(400, call("api/v1/records/instrument").post(pages));
  }

  @Test
  void jobPastTheQuotaIsRefusedUntilOneIsDeleted() {
    Call create = call("tap/async", "QUERY", "SELECT id FROM visit").method("POST");
    RunningServer.Reply last = create.send();
    for (int jobs = 1; jobs < 20; jobs++) {
      last = create.send();
      assertThat(last.status()).as(last.text()).isEqualTo(303);
    }
    RunningServer.Reply refused = create.send();
    assertThat(refused.status()).isEqualTo(413);
    assertThat(refused.text()).contains("20 jobs");

    call(last.headers().firstValue("Location").orElseThrow()).method("DELETE").send();
    assertThat(create.send().status()).isEqualTo(303);
  }

  private static void assertAnsweredOrBusy(int status, Call call) {
    List<CompletableFuture<HttpResponse<String>>> sent =
        Stream.generate(() -> call.start(HttpResponse.BodyHandlers.ofString())).limit(8).toList();
    List<HttpResponse<String>> answers = sent.stream().map(CompletableFuture::join).toList();
    assertThat(answers)
        .allSatisfy(answer -> assertThat(answer.statusCode()).as(answer.body()).isIn(status, 503))
        .anyMatch(answer -> answer.statusCode() == status);
  }

  /**
   * On a busy machine an answer may begin before its query fails, and then it ends in the refusal.
   */
  private static void assertRefused(Call call, InputLimit limit) {
    AtomicInteger status = new AtomicInteger();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Stopwatch waited = Stopwatch.createStarted();
    call.start(
            head -> {
              status.set(head.statusCode());
              return HttpResponse.BodySubscribers.ofByteArrayConsumer(
                  part -> part.ifPresent(body::writeBytes));
            })
        .exceptionally(brokenOff -> null)
        .join();
    String text = Ascii.truncate(body.toString(UTF_8), 4000, "...");
    if (status.get() != 200 || waited.elapsed().compareTo(STATUS_IS_OPEN) < 0) {
      assertThat(status.get()).as(text).isEqualTo(limit.status());
    }
    assertThat(text).contains(limit.words()).doesNotContain("Exception").hasSizeLessThan(4000);
  }
}

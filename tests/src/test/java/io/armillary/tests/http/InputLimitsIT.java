package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Streams;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tries each limit on input from both sides, on one server with the usual settings and a heap of
 * 512 MB. The server exits if that runs out.
 */
@Tag("system")
class InputLimitsIT {
  private static final Duration STATUS_IS_OPEN = Duration.ofSeconds(5);

  private static RunningServer server;

  @BeforeAll
  static void start() {
    server =
        RunningServer.start(
            Map.of("JAVA_OPTS", "-Xmx512m -XX:TieredStopAtLevel=1 -XX:+ExitOnOutOfMemoryError"));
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

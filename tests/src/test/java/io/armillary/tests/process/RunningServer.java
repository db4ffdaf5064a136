package io.armillary.tests.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Suppliers;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A server that {@code ./armillary serve} runs. It is stopped when closed, or when the tests end.
 */
public final class RunningServer implements AutoCloseable {
  /** An HTTP answer. */
  public record Reply(int status, String text, HttpHeaders headers) {
    /** Returns the body of an answer that must have succeeded. */
    public JsonNode json() {
      assertThat(status).as(text).isEqualTo(200);
      try {
        return new ObjectMapper().readTree(text);
      } catch (IOException e) {
        throw new AssertionError(text, e);
      }
    }
  }

  private static final Pattern READY = Pattern.compile("Armillary is ready at (\\S+)\\n");
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Supplier<RunningServer> DEMO = Suppliers.memoize(() -> start("--demo"));
  private static final Supplier<RunningServer> SHARED = Suppliers.memoize(() -> start());

  private final Path data;
  private final Path log = Product.temporaryFolder().resolve("log");
  private final Process process;
  private final String givenToken;

  /**
   * Launches a whole {@code serve} command that uses the folder {@code data}, without waiting for
   * it.
   */
  public RunningServer(ProcessBuilder command, Path data) {
    this.data = data;
    this.givenToken = command.environment().getOrDefault("ARMILLARY_TOKEN", "");
    try {
      process =
          Tether.start(command.redirectErrorStream(true).redirectOutput(log.toFile()), "TERM");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Scratch.stopAtEnd(this::close);
  }

  /**
   * Returns the one demo server of this run. Do not close it, and write only under governor values
   * of your own.
   */
  public static RunningServer demo() {
    return DEMO.get();
  }

  /**
   * Returns one more server of this run, on the same terms as the {@link #demo}. It starts empty.
   */
  public static RunningServer shared() {
    return SHARED.get();
  }

  /** Starts a server on a free port and a new data folder, and waits until it is ready. */
  public static RunningServer start(String... options) {
    return start(Map.of(), options);
  }

  public static RunningServer start(Map<String, String> environment, String... options) {
    return launch(Product.temporaryFolder().resolve("data"), environment, options).awaitReady();
  }

  /** Launches a server, on a free port unless the options give one, without waiting for it. */
  public static RunningServer launch(
      Path data, Map<String, String> environment, String... options) {
    List<String> words =
        new ArrayList<>(List.of(Product.script().toString(), "serve", "--data", data.toString()));
    words.addAll(List.of(options));
    if (!words.contains("--port")) {
      words.addAll(List.of("--port", "0"));
    }
    return new RunningServer(Product.command(environment, words), data);
  }

  public RunningServer awaitReady() {
    while (!READY.matcher(log()).find()) {
      if (Tether.ends(process, Duration.ofMillis(100))) {
        throw new AssertionError("The server did not start: " + log());
      }
      if (process
          .info()
          .startInstant()
          .filter(began -> began.plusSeconds(600).isBefore(Instant.now()))
          .isPresent()) {
        throw new AssertionError("The server is not ready after ten minutes: " + log());
      }
    }
    return this;
  }

  /** Returns the server's address, which ends in a slash. */
  public URI uri() {
    return URI.create(READY.matcher(log()).results().findFirst().orElseThrow().group(1));
  }

  public String token() {
    return givenToken.isEmpty() ? new DataFolder(data).token().orElseThrow() : givenToken;
  }

  public Path data() {
    return data;
  }

  /** Returns the launcher's process. */
  public Process process() {
    return process;
  }

  /** Returns all that the launcher has printed. */
  public String log() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a client command against this server. */
  public Product.Result run(String... arguments) {
    return Product.run(
        Map.of("ARMILLARY_TOKEN", token()),
        Stream.concat(Stream.of(arguments), Stream.of("--server", uri().toString()))
            .toArray(String[]::new));
  }

  /** Gets a path such as {@code api/v1/elements}, with the token. */
  public Reply get(String path) {
    return send(HttpRequest.newBuilder(uri().resolve(path)));
  }

  /** Posts JSON, with the token. */
  public Reply post(String path, String json) {
    return send(
        HttpRequest.newBuilder(uri().resolve(path))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json)));
  }

  /** Returns the value of a metric that has no labels. */
  public long metric(String name) {
    return get("metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToLong(line -> (long) Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }

  private Reply send(HttpRequest.Builder request) {
    try {
      HttpResponse<String> response =
          HTTP.send(
              request
                  .header("Authorization", "Bearer " + token())
                  .timeout(Duration.ofMinutes(3))
                  .build(),
              HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.body(), response.headers());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  /** Sends the launcher SIGTERM, and waits for it to end. */
  @Override
  public void close() {
    Tether.cut(process, Duration.ofMinutes(1));
  }
}

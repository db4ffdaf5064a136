package io.armillary.tests.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sends requests, counts how they end, and notes any end that is not promised as a fault. */
final class StrictClient {
  /** A request that takes longer is taken to hang. */
  static final Duration PATIENCE = Duration.ofMinutes(20);

  /** The status of a request that got no answer, or only a part of one. */
  static final int BROKEN = 0;

  /** What may become of a request besides its answer. */
  enum Mishap {
    BUSY_OR_AWAY,
    DISK_FULL,
    /** The transfer fails after the status 200. */
    CUT_ANSWER,
    NO_ANSWER
  }

  /** Takes the body of an answer that has the status 200. */
  @FunctionalInterface
  interface BodyReader {
    String read(InputStream body) throws IOException;
  }

  static final BodyReader WHOLE = body -> new String(body.readAllBytes(), UTF_8);
  private static final HttpClient SHARED = newHttp();
  private static final ObjectMapper JSON = new ObjectMapper();
  private final HttpClient http;
  private final Site site;
  private final Tally tally;
  private final Set<Mishap> allowed;

  StrictClient(Site site, Tally tally, Mishap... allowed) {
    this(SHARED, site, tally, Set.of(allowed));
  }

  private StrictClient(HttpClient http, Site site, Tally tally, Set<Mishap> allowed) {
    this.http = http;
    this.site = site;
    this.tally = tally;
    this.allowed = allowed;
  }

  /**
   * Returns a client for slow readers. A connection that was once read fast has a window that holds
   * a whole answer.
   */
  StrictClient onNewConnections() {
    return new StrictClient(newHttp(), site, tally, allowed);
  }

  private static HttpClient newHttp() {
    return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  }

  RunningServer.Reply get(String path) {
    return send(request(path), WHOLE);
  }

  RunningServer.Reply post(String path, String body) {
    return send(request(path).POST(HttpRequest.BodyPublishers.ofString(body)), WHOLE);
  }

  /** Posts until the server is not too busy. */
  RunningServer.Reply insist(String path, String body) {
    RunningServer.Reply reply = post(path, body);
    while (reply.status() == 503) {
      Uninterruptibles.sleepUninterruptibly(
          Duration.ofSeconds(
              Long.parseLong(reply.headers().firstValue("Retry-After").orElseThrow())));
      reply = post(path, body);
    }
    return reply;
  }

  /** Returns a path with parameters, which are given as names and values in turn. */
  static String address(String path, String... parameters) {
    return IntStream.range(0, parameters.length / 2)
        .mapToObj(i -> parameters[2 * i] + "=" + URLEncoder.encode(parameters[2 * i + 1], UTF_8))
        .collect(Collectors.joining("&", path + "?", ""));
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(site.uri().resolve(path))
        .header("Authorization", "Bearer " + site.token())
        .timeout(PATIENCE);
  }

  RunningServer.Reply send(HttpRequest.Builder builder, BodyReader reader) {
    HttpRequest request = builder.build();
    Mishap ifBroken = Mishap.NO_ANSWER;
    try {
      HttpResponse<InputStream> response =
          http.send(request, HttpResponse.BodyHandlers.ofInputStream());
      int status = response.statusCode();
      ifBroken = status == 200 ? Mishap.CUT_ANSWER : ifBroken;
      try (InputStream body = response.body()) {
        RunningServer.Reply reply =
            new RunningServer.Reply(
                status, (status == 200 ? reader : WHOLE).read(body), response.headers());
        tally.count("status " + status);
        // A job is reached by 303, and racing writers judge their own conflicts.
        if (status != 200 && status != 303 && status != 409) {
          tally.attempt(() -> assertClean(request, reply));
        }
        return reply;
      }
    } catch (HttpTimeoutException | InterruptedException e) {
      throw new AssertionError(request + " hangs", e);
    } catch (IOException e) {
      tally.count(ifBroken == Mishap.CUT_ANSWER ? "answers visibly cut" : "no answer");
      if (!allowed.contains(ifBroken)) {
        tally.fault(new AssertionError(request + " ended in " + Throwables.getRootCause(e), e));
      }
      return new RunningServer.Reply(
          BROKEN, e.toString(), HttpHeaders.of(Map.of(), (name, value) -> true));
    }
  }

  private void assertClean(HttpRequest request, RunningServer.Reply refusal) {
    String what =
        request.method()
            + " "
            + request.uri().getPath()
            + " got "
            + refusal.status()
            + " "
            + refusal.text();
    boolean full = refusal.status() == 507;
    assertThat(refusal.status()).as(what).isIn(503, 507);
    assertThat(allowed).as(what).contains(full ? Mishap.DISK_FULL : Mishap.BUSY_OR_AWAY);
    assertThat(refusal.headers().firstValue("Retry-After").isPresent())
        .as("Retry-After, where " + what)
        .isEqualTo(!full);
    if (request.uri().getPath().startsWith("/tap/")) {
      assertThat(refusal.text())
          .as(what)
          .contains("name=\"QUERY_STATUS\" value=\"ERROR\"", "Cannot ")
          .endsWith("</VOTABLE>\n");
      return;
    }
    assertThat(refusal.headers().firstValue("Content-Type").orElse(""))
        .as(what)
        .startsWith("application/problem+json");
    try {
      JsonNode problem = JSON.readTree(refusal.text());
      assertThat(problem.path("status").asInt()).as(what).isEqualTo(refusal.status());
      assertThat(problem.path("code").asText())
          .as(what)
          .matches(full ? "storage-full" : "unavailable|contention");
      assertThat(problem.path("detail").asText())
          .as(what)
          .startsWith("Cannot ")
          .doesNotContain("Exception");
    } catch (IOException e) {
      throw new AssertionError(what, e);
    }
  }
}

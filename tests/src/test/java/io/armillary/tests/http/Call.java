package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.tests.process.RunningServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPOutputStream;

/** One request to a server, with no header but those that a test gives. */
final class Call {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final HttpRequest.Builder request;

  private final HttpClient client;

  Call(HttpClient client, URI address) {
    this.client = client;
    request = HttpRequest.newBuilder(address).timeout(Duration.ofMinutes(2));
  }

  /** Starts a GET of a path with parameters, given as names and values. */
  static Call to(RunningServer server, String path, String... parameters) {
    StringJoiner query = new StringJoiner("&", path + "?", "").setEmptyValue(path);
    for (int i = 0; i < parameters.length; i += 2) {
      query.add(parameters[i] + "=" + URLEncoder.encode(parameters[i + 1], UTF_8));
    }
    return new Call(HTTP, server.uri().resolve(query.toString()));
  }

  /** Reads JSON in which backquotes stand for double ones. */
  static JsonNode json(String text) {
    return parse(quoted(text));
  }

  static String quoted(String text) {
    return text.replace('`', '"');
  }

  static JsonNode parse(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  /**
   * Checks that an answer is a problem document of some status and code, and returns its detail.
   */
  static String problem(RunningServer.Reply reply, int status, String code) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    assertThat(reply.headers().firstValue("Content-Type").orElse(""))
        .startsWith("application/problem+json");
    JsonNode problem = parse(reply.text());
    assertThat(problem.path("code").asText()).as(reply.text()).isEqualTo(code);
    assertThat(problem.path("status").asInt()).isEqualTo(status);
    assertThat(reply.text()).doesNotContain("Exception", "SELECT");
    return problem.path("detail").asText();
  }

  Call header(String name, String value) {
    request.header(name, value);
    return this;
  }

  Call token(String token) {
    return header("Authorization", "Bearer " + token);
  }

  Call method(String name) {
    request.method(name, HttpRequest.BodyPublishers.noBody());
    return this;
  }

  /** Makes this a POST of text in which backquotes stand for double ones. */
  Call post(String body) {
    return post(quoted(body).getBytes(UTF_8));
  }

  Call post(byte[] body) {
    request.POST(HttpRequest.BodyPublishers.ofByteArray(body));
    return this;
  }

  RunningServer.Reply send() {
    HttpResponse<String> response = start(HttpResponse.BodyHandlers.ofString()).join();
    return new RunningServer.Reply(response.statusCode(), response.body(), response.headers());
  }

  /** Returns the body of an answer that must succeed. */
  String text() {
    RunningServer.Reply reply = send();
    assertThat(reply.status()).as(reply.text()).isEqualTo(200);
    return reply.text();
  }

  JsonNode tree() {
    return send().json();
  }

  <T> CompletableFuture<HttpResponse<T>> start(HttpResponse.BodyHandler<T> handler) {
    return client.sendAsync(request.build(), handler);
  }
}

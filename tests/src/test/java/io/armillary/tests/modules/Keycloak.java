package io.armillary.tests.modules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Streams;
import io.armillary.cli.host.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.Map;

/** Keycloak on loopback, with the clients and scopes of {@code observatory-realm.json}. */
public final class Keycloak implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String SECRET = "a-secret-for-tests";
  private static final String COMPONENTS = "admin/realms/observatory/components";

  private final URI address = URI.create("http://127.0.0.1:" + Ports.free() + "/");
  private final ApplicationServer server = new ApplicationServer("keycloak-quarkus-dist.zip");

  /** Launches it, without waiting. */
  public Keycloak() throws IOException {
    try (InputStream realm = Keycloak.class.getResourceAsStream("observatory-realm.json")) {
      Files.copy(
          realm,
          Files.createDirectories(server.home.resolve("data/import"))
              .resolve("observatory-realm.json"));
    }
    server.environment.put("KC_BOOTSTRAP_ADMIN_CLIENT_ID", "admin");
    server.environment.put("KC_BOOTSTRAP_ADMIN_CLIENT_SECRET", SECRET);
    server.environment.put(
        "JAVA_OPTS",
        "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx512m -Djava.net.preferIPv4Stack=true");
    // It would otherwise look for SSSD on the machine's own message bus.
    server.environment.put("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=" + server.home.resolve("no-bus"));
    server.start(
        "bin/kc.sh",
        "start",
        "--import-realm",
        "--db=dev-mem",
        "--cache=local",
        "--http-enabled=true",
        "--http-host=127.0.0.1",
        "--http-port=" + address.getPort(),
        "--http-management-host=127.0.0.1",
        "--hostname=" + address);
  }

  public void awaitReady() {
    server.await("Keycloak has started", () -> server.log().contains("Listening on"));
    server.assertListensOnLoopbackOnly();
    assertThat(server.log()).doesNotContain("system_bus_socket");
  }

  /** Returns the variables that make a server accept its tokens. */
  public Map<String, String> settings() {
    String issuer = address + "realms/observatory";
    return Map.of(
        "ARMILLARY_JWT_ISSUER",
        issuer,
        "ARMILLARY_JWT_AUDIENCE",
        "armillary",
        "ARMILLARY_JWT_KEYS",
        issuer + "/protocol/openid-connect/certs");
  }

  /** Logs a client in, and returns its access token. */
  public String token(String client, String... scopes) {
    return logIn("observatory", client, String.join(" ", scopes));
  }

  /** Returns a token that another realm has signed. */
  public String adminToken() {
    return logIn("master", "admin", "openid");
  }

  /** Makes a key that signs from now on, and returns what withdraws those before it. */
  public Runnable rotateKey() {
    JsonNode keys = json(admin(COMPONENTS + "?type=org.keycloak.keys.KeyProvider"));
    String key =
        """
        {"name": "next", "providerId": "rsa-generated", "providerType": "org.keycloak.keys.KeyProvider", "config": {"priority": ["200"]}}""";
    send(
        admin(COMPONENTS)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(key)));
    return () ->
        Streams.stream(keys)
            .filter(old -> old.get("providerId").asText().equals("rsa-generated"))
            .forEach(old -> send(admin(COMPONENTS + "/" + old.get("id").asText()).DELETE()));
  }

  @Override
  public void close() {
    server.close();
  }

  private String logIn(String realm, String client, String scope) {
    String form =
        "grant_type=client_credentials&client_id=%s&client_secret=%s&scope=%s"
            .formatted(client, SECRET, URLEncoder.encode(scope, UTF_8));
    return json(HttpRequest.newBuilder(
                address.resolve("realms/" + realm + "/protocol/openid-connect/token"))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form)))
        .get("access_token")
        .asText();
  }

  private HttpRequest.Builder admin(String path) {
    return HttpRequest.newBuilder(address.resolve(path))
        .header("Authorization", "Bearer " + adminToken());
  }

  private static JsonNode json(HttpRequest.Builder request) {
    return assertDoesNotThrow(() -> new ObjectMapper().readTree(send(request)));
  }

  private static String send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as(response.body()).isBetween(200, 204);
    return response.body();
  }
}

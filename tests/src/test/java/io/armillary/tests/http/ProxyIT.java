package io.armillary.tests.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.tests.browser.Browser;
import io.armillary.tests.process.FailingAnswer;
import io.armillary.tests.process.KeyFile;
import io.armillary.tests.process.Nginx;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each client of a registry with closed reads, through nginx with TLS and a prefix, and with a JWT.
 */
@Tag("system")
class ProxyIT {
  private static final KeyFile KEYS = new KeyFile();
  private static final String READER = KEYS.token("ann", "armillary:read");
  private static final String WRITER = KEYS.token("bob", "armillary:write");

  private static RunningServer server;
  private static Nginx nginx;
  private static HttpClient client;

  @BeforeAll
  static void start() throws IOException, GeneralSecurityException, URISyntaxException {
    Map<String, String> settings = new HashMap<>(KEYS.settings());
    settings.compute(
        "ARMILLARY_JWT_KEYS",
        (name, file) -> Path.of("").toAbsolutePath().relativize(Path.of(file)).toString());
    settings.put("ARMILLARY_CLOSE_READS", "true");
    settings.put("ARMILLARY_PROXIES", "::1, 127.0.0.0/31");
    settings.put("ARMILLARY_HOSTS", "sky.example");
    server = RunningServer.start(settings);
    nginx = new Nginx(server);
    client = nginx.client();
    Product.Result loaded = armillary(WRITER, "import", survey().toString());
    assertThat(loaded.code()).as(loaded.err()).isZero();
  }

  @AfterAll
  static void stop() {
    server.close();
    nginx.close();
  }

  @Test
  void pageAsksForATokenAndThenDrawsDownloadsAndImports() throws IOException, URISyntaxException {
    Browser browser = new Browser(nginx.uri());
    browser.load("#at=0+0", Browser.DESKTOP);
    browser.giveToken(KEYS.token("ann", "armillary:read", Duration.ZERO));
    browser.expect("#token-reason", "it has expired");
    browser.giveToken(READER);
    browser.settle();
    browser.expect("#count-visit", "1 visit");
    assertThat(browser.download("#downloads a", "visit.csv").get(1)).startsWith("O'Cam,");
    browser.upload("#import-file", survey());
    browser.expect("#token-reason", "needs the scope armillary:write");
    browser.giveToken(KEYS.token("cy", "armillary:write:instrument=Another"));
    browser.expect("#token-reason", "confined to instrument 'Another'");
    browser.giveToken(KEYS.token("cy", "armillary:write:instrument=O'Cam"));
    browser.expect("#notice", "small-survey.yaml");
    browser.assertNoComplaints();

    browser.load("api.html", Browser.DESKTOP);
    browser.find("[data-path='/health/live']").click();
    browser.find(".try-out__btn").click();
    browser.find(".execute").click();
    browser.expect(".request-url", nginx.uri() + "health/live");
    browser.expect(".live-responses-table", "UP");
    browser.assertNoComplaints();
  }

  @Test
  void addressesKeepThePrefixWhateverAClientForwards() {
    URI described =
        nginx
            .uri()
            .resolve("openapi")
            .resolve(call("openapi").tree().at("/servers/0/url").asText());
    assertThat(described).isEqualTo(nginx.uri());
    assertThat(call("../registry").send().headers().firstValue("Location"))
        .contains(nginx.uri().toString());
    Call forged = call("tap/capabilities");
    Map.of("Proto", "http", "Host", "sky.example", "Port", "1", "Prefix", "/x")
        .forEach((name, value) -> forged.header("X-Forwarded-" + name, value));
    assertThat(forged.text()).contains(">" + nginx.uri() + "tap<");
  }

  @Test
  void forwardedHeadersCountOnlyFromAProxy() {
    String[] headers = {
      "X-Forwarded-Proto: https",
      "X-Forwarded-Host: other.example, sky.example:8",
      "X-Forwarded-Port: 443",
      "X-Forwarded-Prefix: /a/b/",
      "Forwarded: proto=http;host=other.example"
    };
    assertThat(direct("127.0.0.1", "tap/capabilities", headers))
        .contains(">https://sky.example/a/b/tap<");
    assertThat(direct("127.0.0.2", "tap/capabilities", headers))
        .contains(">" + server.uri() + "tap<");

    assertThat(direct("127.0.0.1", "health/live", "X-Forwarded-Host: other.example"))
        .contains("forbidden");
    assertThat(direct("127.0.0.2", "health/live", "X-Forwarded-Host: other.example"))
        .contains("UP");
    assertThat(
            direct(
                "127.0.0.1", "health/live", "Host: other.example", "X-Forwarded-Host: localhost"))
        .contains("forbidden");

    direct("127.0.0.1", "api/v1/groups", "X-Forwarded-For: 192.0.2.1, 192.0.2.2, ::1");
    direct("127.0.0.2", "api/v1/entities", "X-Forwarded-For: 192.0.2.3");
    Product.await("the refusals are logged", () -> server.log().contains("/entities from"));
    assertThat(server.log()).contains("/groups from 192.0.2.2:", "/entities from 127.0.0.2:");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Proto: javascript",
        "Host: sky.example/x",
        "Host: a@sky.example",
        "Port: -1",
        "Prefix: //other.example",
        "Prefix: /a/../b",
        "Prefix: /a?b",
        "Prefix: a"
      })
  void malformedHeaderOfAProxyIsRefusedByName(String header) {
    assertThat(direct("127.0.0.1", "tap/capabilities", "X-Forwarded-" + header))
        .contains("Cannot read the proxy", "X-Forwarded-" + header.substring(0, 4));
  }

  @Test
  void eventArrivesWhileItsStreamIsOpen() {
    try (Stream<String> lines =
        call("api/v1/changes?elements=instrument")
            .token(READER)
            .header("Accept", "text/event-stream")
            .start(HttpResponse.BodyHandlers.ofLines())
            .join()
            .body()) {
      call("api/v1/records/instrument").token(WRITER).post("name\nStreamed").tree();
      assertThat(
              CompletableFuture.supplyAsync(
                      () ->
                          lines.filter(line -> line.startsWith("data:")).findFirst().orElseThrow())
                  .orTimeout(2, TimeUnit.MINUTES)
                  .join())
          .contains("Streamed", "\"writer\":\"bob\"");
    }
  }

  @Test
  void largeBodyLongAddressAndPagesPass() {
    assertThat(
            call("api/v1/records/instrument")
                .token(WRITER)
                .post("[{`name`: `Large`}" + " ".repeat(40 << 20) + "]")
                .tree()
                .get("inserted")
                .asInt())
        .isEqualTo(1);
    String query =
        "api/v1/query?records=visit&order_by=visit&limit=1&where=instrument='O''Cam'"
            + "+".repeat(30_000)
            + "&cursor=";
    JsonNode first = call(query).token(READER).tree();
    assertThat(first.at("/rows/0/id").asInt()).isEqualTo(2);
    assertThat(
            call(query + first.get("next").asText()).token(READER).tree().at("/rows/0/id").asInt())
        .isEqualTo(3);
  }

  @Test
  void answerThatFailsHalfWayDoesNotLookComplete() {
    assertThatThrownBy(() -> call(FailingAnswer.PATH).token(READER).send())
        .hasCauseInstanceOf(IOException.class);
  }

  @Test
  void commandLineNeedsThePrivateAuthorityAndSaysWhyATokenIsRefused() throws URISyntaxException {
    assertThat(armillary(READER, "query", "--adql", "SELECT name FROM registry.instrument").out())
        .contains("O'Cam");
    Product.Result expired =
        armillary(
            KEYS.token("bob", "armillary:write", Duration.ZERO), "import", survey().toString());
    assertThat(expired.code()).isEqualTo(4);
    assertThat(expired.err()).contains("since it has expired");
    assertThat(
            Product.run(Map.of("SSL_CERT_FILE", ""), "export", "--server", nginx.uri().toString())
                .err())
        .contains("Cannot trust the server", "SSL_CERT_FILE");
  }

  @Test
  void pyvoFollowsTheAddressesOfAJob() throws URISyntaxException {
    // Debian's packages are seen by its own interpreter only.
    Product.Result result =
        python(
            "/usr/bin/python3",
            Path.of(ProxyIT.class.getResource("proxied_pyvo.py").toURI()).toString(),
            nginx.uri() + "tap",
            READER);
    assertThat(result.out().lines()).as(result.err()).containsExactly("ann 2 3", "5");
  }

  @Test
  void liveButlerClientQueries() {
    String script =
        """
        import sys
        from lsst.daf.butler import Butler
        print(*[row.id for row in Butler(sys.argv[1]).query_dimension_records("detector", instrument="O'Cam", order_by="detector")])
        """;
    Product.Result result =
        python(Product.python(), "-c", script, nginx.uri() + "butler/butler.yaml");
    assumeTrue(!result.err().contains("ModuleNotFoundError"), result.err());
    assertThat(result.out()).as(result.err()).isEqualTo("0 1\n");
  }

  private static Call call(String path) {
    return new Call(client, nginx.uri().resolve(path));
  }

  /** Passes nginx by, from some address of loopback. */
  private static String direct(String peer, String path, String... headers) {
    List<String> command =
        new ArrayList<>(
            List.of("curl", "-sS", "--noproxy", "*", "--interface", peer, server.uri() + path));
    Stream.of(headers).forEach(header -> command.addAll(List.of("-H", header)));
    return Product.run(new ProcessBuilder(command)).out();
  }

  private static Product.Result armillary(String token, String... arguments) {
    return Product.run(
        Map.of("ARMILLARY_TOKEN", token, "SSL_CERT_FILE", nginx.authority().toString()),
        Stream.concat(
                Stream.of(arguments),
                Stream.of("--server", "https://localhost:" + nginx.uri().getPort() + "/registry"))
            .toArray(String[]::new));
  }

  private static Product.Result python(String... command) {
    String authority = nginx.authority().toString();
    return Product.run(
        Product.command(
            Map.of(
                "no_proxy",
                "*",
                "SSL_CERT_FILE",
                authority,
                "REQUESTS_CA_BUNDLE",
                authority,
                "LSST_HTTP_CACERT_BUNDLE",
                authority,
                "BUTLER_RUBIN_ACCESS_TOKEN",
                READER),
            List.of(command)));
  }

  private static Path survey() throws URISyntaxException {
    return Path.of(Browser.class.getResource("small-survey.yaml").toURI());
  }
}

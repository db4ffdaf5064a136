package io.armillary.tests.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.Socket;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccessIT {
  @ParameterizedTest
  @ValueSource(
      strings = {"api/v1/import", "api/v1/records/instrument", "api/v1/records/instrument/sync"})
  void writeNeedsTheWritersToken(String route) {
    String record = "{`name`:`Intruder`}";
    RunningServer.Reply anonymous =
        Call.to(RunningServer.demo(), route).post(record + " ".repeat(4 << 20)).send();
    Call.problem(anonymous, 401, "unauthorized");
    assertThat(anonymous.headers().firstValue("WWW-Authenticate").orElseThrow())
        .startsWith("Bearer");
    Call.problem(
        Call.to(Strict.server(), route).token(Strict.WRITER + "x").post(record).send(),
        401,
        "unauthorized");
    Call.problem(Strict.read(route).post(record).send(), 403, "forbidden");
    assertThat(Strict.read("api/v1/query", "records", "instrument").text())
        .doesNotContain("Intruder");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "api/v1/elements",
        "api/v1/query?records=band",
        "api/v1/export?dimensions=band",
        "butler/v1/universe",
        "metrics"
      })
  void closedReadsTakeEitherTokenAndOpenOnesAny(String route) {
    Call.problem(Call.to(Strict.server(), route).send(), 401, "unauthorized");
    Strict.read(route).text();
    Strict.write(route).text();
    // A role must not outlive its request on a connection that is used again.
    Call.problem(Call.to(Strict.server(), route).send(), 401, "unauthorized");
    Call.to(RunningServer.demo(), route).token("whatever").text();
  }

  @Test
  void healthAndThePageStayOpenUnderStrictPolicy() {
    assertThat(Call.to(Strict.server(), "health/live").tree())
        .isEqualTo(Call.json("{`status`:`UP`}"));
    assertThat(Call.to(Strict.server(), "health/ready").tree())
        .isEqualTo(Call.json("{`status`:`UP`}"));
    RunningServer.Reply page = Call.to(Strict.server(), "").send();
    assertThat(page.text()).contains("<html");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .startsWith("default-src 'self'")
        .doesNotContain("unsafe");
    assertThat(page.headers().firstValue("Set-Cookie")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:1,200",
    "127.0.0.1,200",
    "[::1]:8080,200",
    "Sky.example:443,200",
    "other.example,403",
    "127.0.0.1.other.example,403",
    "localhost.other.example,403"
  })
  void foreignHostIsRefusedOnLoopback(String host, int status) throws IOException {
    try (Socket socket = Strict.open("GET /api/v1/elements", host)) {
      assertThat(Strict.status(socket)).isEqualTo(status);
    }
  }

  @Test
  void onlyConfiguredOriginsMayReadAcrossSites() {
    RunningServer.Reply preflight =
        Call.to(Strict.server(), "api/v1/query")
            .method("OPTIONS")
            .header("Origin", Strict.ORIGIN)
            .header("Access-Control-Request-Method", "POST")
            .send();
    assertThat(preflight.status()).isEqualTo(204);
    assertThat(preflight.headers().firstValue("Access-Control-Allow-Headers").orElseThrow())
        .contains("Authorization");
    assertThat(allowedOrigin(Call.to(Strict.server(), "api/v1/elements"), Strict.ORIGIN))
        .as("also of an error")
        .contains(Strict.ORIGIN);
    assertThat(allowedOrigin(Strict.read("api/v1/elements"), "https://other.example")).isEmpty();
    assertThat(allowedOrigin(Call.to(RunningServer.demo(), "api/v1/elements"), Strict.ORIGIN))
        .isEmpty();
  }

  @Test
  void refusalIsCountedAndLoggedInOneLineWithoutItsToken() {
    String metric = "http_requests_total{method=\"GET\",route=\"/api/v1/check\",status=\"403\"}";
    Strict.read("api/v1/check").send();
    Product.await("the request is counted", () -> Strict.metric(metric) == 1);
    Product.await("the refusal is logged", () -> Strict.server().log().contains("/api/v1/check"));
    assertThat(Strict.server().log().lines())
        .filteredOn(line -> line.contains("/api/v1/check"))
        .singleElement()
        .asString()
        .contains("403 forbidden");
    assertThat(Strict.server().log()).doesNotContain(Strict.READER, Strict.WRITER);
  }

  private static Optional<String> allowedOrigin(Call call, String origin) {
    return call.header("Origin", origin).send().headers().firstValue("Access-Control-Allow-Origin");
  }
}

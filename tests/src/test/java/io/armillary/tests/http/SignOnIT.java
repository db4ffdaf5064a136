package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Maps;
import io.armillary.tests.modules.Keycloak;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** A registry with closed reads, whose tokens come from Keycloak. */
@Tag("system")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SignOnIT {
  private static final String READ = "armillary:read";
  private static final String WRITE = "armillary:write";
  private static final String MY_CAM = WRITE + ":instrument=My%20Cam";
  private static final String HSC = WRITE + ":instrument=HSC";
  private static final Pattern ROUTE = Pattern.compile("(GET|POST) /(\\S+) for (\\w+)");
  private static final String CAMERA =
      "{instrument: %s, kind: camera, filters: [{name: f, band: r}], detectors: [{id: 0, outline: [[0, 0], [1, 0], [0, 1]]}]}";

  private static Keycloak keycloak;
  private static RunningServer server;

  @BeforeAll
  static void start() throws IOException {
    keycloak = new Keycloak();
    Map<String, String> settings = new HashMap<>(keycloak.settings());
    settings.put("ARMILLARY_CLOSE_READS", "true");
    server = RunningServer.start(settings);
    keycloak.awaitReady();
  }

  @AfterAll
  static void stop() {
    keycloak.close();
    try (RunningServer stopped = server) {
      assertThat(stopped.log())
          .as("every JWT starts so")
          .doesNotContain("eyJ")
          .doesNotContain("Reads are open");
    }
  }

  @Test
  void everyRouteAsksForItsScopeAndRefusesABadToken() throws IOException {
    List<MatchResult> routes =
        ROUTE
            .matcher(
                Files.readString(
                        Product.root()
                            .resolve(
                                "src/web/src/test/resources/io/armillary/web/server/routes.txt"))
                    + "GET /tap/sync for reader GET /tap/async for reader GET /tap/tables for reader GET /tap/examples for reader GET /tap/capabilities for anyone GET /tap/availability for anyone")
            .results()
            .toList();
    assertThat(routes).hasSizeGreaterThan(50);
    List<String> bad =
        List.of("nonsense", keycloak.token("stranger", WRITE), keycloak.adminToken());
    List<String> rising =
        List.of(
            keycloak.token("ingest", "registry"),
            keycloak.token("ingest", READ),
            keycloak.token("ingest", MY_CAM),
            keycloak.token("ingest", WRITE),
            server.token());
    for (MatchResult route : routes) {
      String path = route.group(2).replaceAll("\\{\\w+}", "visit");
      Supplier<Call> call = () -> Call.to(server, path).method(route.group(1));
      int least =
          switch (route.group(3)) {
            case "anyone" -> 0;
            case "reader" -> 1;
            default -> path.matches("api/v1/(records/.*|import|definitions|pointings)") ? 2 : 3;
          };
      assertThat(call.get().send().status()).as(path).isEqualTo(least == 0 ? 200 : 401);
      bad.forEach(token -> assertRefused(call.get().token(token), 401, "invalid_token"));
      rising
          .subList(0, least)
          .forEach(token -> assertRefused(call.get().token(token), 403, "insufficient_scope"));
      for (String token : rising.subList(least, rising.size())) {
        // With no arguments, many routes go on to find a fault in the request.
        assertThat(call.get().token(token).send().status()).as(path).isIn(200, 400, 404, 422);
      }
    }
  }

  @Test
  void confinedWriterWritesItsOwnInstrumentByEveryRouteAndNothingElse() {
    String cursor = server.get("api/v1/changes").json().get("next").asText();
    server.post("api/v1/definitions", CAMERA.formatted("Other")).json();
    String token = keycloak.token("ingest", MY_CAM);
    Map<String, String> writes = new LinkedHashMap<>();
    writes.put("definitions?mode=replace", CAMERA);
    writes.put("records/detector", "instrument,id\nMy Cam,1\n%s,2");
    writes.put("records/detector?mode=replace", "[{`instrument`: `%s`, `id`: 0, `raft`: `r`}]");
    writes.put("records/day_obs/sync?update=true", "{`instrument`: `%s`, `id`: 1}");
    writes.put(
        "import",
        "{description: Butler Data Repository Export, version: 1.0.2, universe_version: 8, universe_namespace: daf_butler, data: [{type: dimension, element: day_obs, records: [{instrument: My Cam, id: 2}]}, {type: dimension, element: group, records: [{instrument: %s, name: g}]}]}");
    writes.put(
        "pointings?camera=%s",
        "id,ra,dec,rotation,start,exposure_time,filter\n1,270,66,0,2025-06-01T03:00:00Z,30,f");
    writes.forEach(
        (route, body) -> {
          Function<String, Call> write =
              name ->
                  Call.to(server, "api/v1/" + route.formatted(name.replace(' ', '+')))
                      .token(token)
                      .post(body.formatted(name));
          assertThat(forbidden(write.apply("Other")))
              .contains("{instrument: Other", "confined to instrument 'My Cam'");
          write.apply("My Cam").tree();
        });
    assertThat(
            forbidden(
                Call.to(server, "api/v1/records/subfilter").token(token).post("band,id\nr,1")))
        .contains("subfilter has no governor");
    byte[] zip =
        Call.to(server, "api/v1/export?format=parquet&dimensions=instrument")
            .token(token)
            .start(HttpResponse.BodyHandlers.ofByteArray())
            .join()
            .body();
    assertThat(forbidden(Call.to(server, "api/v1/import").token(token).post(zip)))
        .contains("Cannot write instrument");

    Product.Result changes =
        run(token, "changes", "--after", cursor, "--elements", "instrument,group");
    assertThat(changes.out().lines().map(Call::parse))
        .map(
            change ->
                change.at("/data_id/instrument").asText() + " by " + change.get("writer").asText())
        .containsExactly("Other by token:writer", "My Cam by ingest", "My Cam by ingest");
  }

  @Test
  void exportOfOneInstrumentPassesOnceItsSkyMapIsStored() throws IOException {
    Path file = Product.shared().resolve("butler-data/exports/hsc-rc2-subset.yaml");
    String export = Files.readString(file);
    String confined = keycloak.token("ingest", HSC);
    Product.Result refused = run(confined, "import", file.toString());
    assertThat(refused.code()).as(refused.err()).isEqualTo(4);
    assertThat(refused.err())
        .contains("skymap {skymap: hsc_rings_v1}", "does not hold that record");
    assertThat(server.get("api/v1/query?records=instrument").text()).doesNotContain("HSC");

    Call.to(server, "api/v1/import")
        .token(keycloak.token("ingest", HSC, WRITE + ":skymap=hsc_rings_v1"))
        .post(export.getBytes(UTF_8))
        .tree();
    Function<String, Call> replace =
        text ->
            Call.to(server, "api/v1/import?mode=replace")
                .token(confined)
                .post(text.getBytes(UTF_8));
    JsonNode counts =
        replace
            .apply(export.replace("detector_max: 200", "detector_max: 201"))
            .tree()
            .get("elements");
    assertThat(counts.at("/instrument/replaced").asInt()).isEqualTo(1);
    assertThat(counts.at("/skymap/unchanged").asInt()).isEqualTo(1);
    assertThat(forbidden(replace.apply(export.replaceFirst("tract_max: ", "tract_max: 1"))))
        .contains("hsc_rings_v1");
  }

  @Test
  void jobsBelongToTheSubjectEvenOneNamedWriter() {
    RunningServer.Reply made =
        Call.to(server, "tap/async").token(keycloak.token("writer", READ)).post("QUERY=x").send();
    String job = made.headers().firstValue("Location").orElseThrow() + "/owner";
    String basic =
        Base64.getEncoder()
            .encodeToString(("any:" + keycloak.token("writer", READ)).getBytes(UTF_8));
    assertThat(Call.to(server, job).header("Authorization", "Basic " + basic).text())
        .isEqualTo("writer");
    assertThat(server.get(job).status()).isEqualTo(404);
    assertThat(Call.to(server, job).token(keycloak.token("ingest", WRITE)).send().status())
        .isEqualTo(404);
    assertThat(
            Call.to(server, "api/v1/elements")
                .header("Authorization", "Basic " + basic)
                .send()
                .status())
        .isEqualTo(401);
  }

  @Test
  void streamAndWaitEndWithTheirToken() {
    String cursor = server.get("api/v1/changes").json().get("next").asText();
    assertThat(
            withBriefToken(
                () -> Call.to(server, "api/v1/changes").header("Accept", "text/event-stream")))
        .contains("event: error", "it has expired");
    assertThat(
            withBriefToken(() -> Call.to(server, "api/v1/changes", "after", cursor, "wait", "600")))
        .startsWith("{\"changes\":[]");
  }

  @Test
  void partialSettingsStopTheStart() {
    Product.Result result =
        Product.run(
            Maps.filterKeys(keycloak.settings(), name -> !name.endsWith("AUDIENCE")),
            "serve",
            "--port",
            "0",
            "--data",
            Product.temporaryFolder().resolve("data").toString());
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err())
        .contains("also set", "ARMILLARY_JWT_AUDIENCE")
        .doesNotContain("ARMILLARY_JWT_KEYS");
  }

  /** It comes last, since it stops Keycloak. */
  @Test
  @Order(Integer.MAX_VALUE)
  void rotationIsFollowedAndWithoutTheProviderNoUnknownKeyPasses() {
    String old = keycloak.token("ingest", READ);
    assertThat(read(old).status()).isEqualTo(200);
    Runnable withdraw = keycloak.rotateKey();
    String next = keycloak.token("ingest", READ);
    Product.await("the new key works", () -> read(next).status() == 200);
    assertThat(read(old).status()).isEqualTo(200);

    withdraw.run();
    // A token of an unknown key has the keys read again, which saves waiting for their minute.
    String unknown = keycloak.adminToken();
    Product.await(
        "the old key has ended", () -> read(unknown).status() == 401 && read(old).status() == 401);
    assertThat(read(next).status()).isEqualTo(200);
    assertThat(run(old, "export").err())
        .contains("refuses the token, since the identity provider does not publish its key");

    keycloak.close();
    Product.await("the provider is missed", () -> read(old).status() != 401);
    Call.problem(read(old), 503, "unavailable");
    assertThat(read(server.token()).status()).isEqualTo(200);
    Product.await(
        "the cause is logged",
        () -> server.log().contains("Cannot read the identity provider's keys"));
  }

  /**
   * Returns the whole answer to a token of four seconds. On a busy machine one may come too late.
   */
  private static String withBriefToken(Supplier<Call> call) {
    return Stream.generate(
            () ->
                call.get()
                    .token(keycloak.token("brief", READ))
                    .start(HttpResponse.BodyHandlers.ofString())
                    .orTimeout(2, TimeUnit.MINUTES)
                    .join())
        .limit(20)
        .filter(answer -> answer.statusCode() == 200)
        .findFirst()
        .orElseThrow()
        .body();
  }

  private static RunningServer.Reply read(String token) {
    return Call.to(server, "api/v1/elements/band").token(token).send();
  }

  private static Product.Result run(String token, String... arguments) {
    return Product.run(
        Map.of("ARMILLARY_TOKEN", token),
        Stream.concat(Stream.of(arguments), Stream.of("--server", server.uri().toString()))
            .toArray(String[]::new));
  }

  private static String forbidden(Call call) {
    return Call.problem(call.send(), 403, "forbidden");
  }

  private static void assertRefused(Call call, int status, String error) {
    RunningServer.Reply reply = call.send();
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    assertThat(reply.headers().allValues("WWW-Authenticate"))
        .anyMatch(
            challenge -> challenge.startsWith("Bearer realm=\"armillary\", error=\"" + error));
  }
}

package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.tests.process.FailingAnswer;
import io.armillary.tests.process.KeyFile;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Uses the example module and the registry beside it, on whichever server they are deployed. */
record Observatory(URI registry, URI module, String token) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Its settings belong in the environment of each server. */
  static final KeyFile KEYS = new KeyFile();

  static Observatory besideEar(int port) {
    String server = "http://127.0.0.1:" + port;
    return new Observatory(
        URI.create(server + "/armillary/"),
        URI.create(server + "/observatory/"),
        "a-token-for-this-test");
  }

  static Path war() {
    return Product.root().resolve("example/target/observatory.war");
  }

  static Path ear() {
    return Product.root().resolve("ear/target/armillary.ear");
  }

  /** Returns the status, a space and the body. A request with a body is a POST. */
  static String send(URI uri, String body, String token) {
    return send(uri, "application/json", body, token);
  }

  private static String send(URI uri, String type, String body, String token) {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri).header("Content-Type", type);
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    if (body != null) {
      request.POST(HttpRequest.BodyPublishers.ofString(body));
    }
    try {
      HttpResponse<String> response =
          HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return response.statusCode() + " " + response.body().strip();
    } catch (IOException | InterruptedException e) {
      return "0 " + e;
    }
  }

  private String toModule(String path, String body) {
    return send(module.resolve(path), body, null);
  }

  String toRegistry(String path, String body) {
    return send(registry.resolve(path), body, token);
  }

  private void assertTapWorks() {
    String form =
        "FORMAT=csv&QUERY=SELECT+id+FROM+registry.visit+WHERE+CONTAINS(POINT(1,2),s_region)=0";
    assertThat(toRegistry("tap/sync", form)).isEqualToNormalizingNewlines("200 id\n1");
    assertThat(toRegistry("tap/async", form + "&PHASE=RUN")).startsWith("303");
    Product.await(
        "the job has ended",
        () -> toRegistry("tap/async?PHASE=COMPLETED&PHASE=ERROR", null).contains("jobref"));
    String job =
        Pattern.compile("href=\"([^\"]+)")
            .matcher(toRegistry("tap/async", null))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    assertThat(toRegistry(job + "/results/result", null)).isEqualToNormalizingNewlines("200 id\n1");
  }

  private void assertSignedTokensWork() {
    URI instruments = registry.resolve("api/v1/records/instrument");
    String confined = KEYS.token("ann", "armillary:write:instrument=Signed");
    assertThat(send(instruments, "name\nSigned\nOther", confined))
        .startsWith("403")
        .contains("{instrument: Other}");
    assertThat(send(instruments, "name\nSigned", KEYS.token("bob", "armillary:read")))
        .startsWith("403");
    assertThat(send(instruments, "name\nSigned", new KeyFile().token("ann", "armillary:write")))
        .startsWith("401");
    assertThat(send(instruments, "name\nSigned", confined)).startsWith("200");
    String expired = KEYS.token("ann", "armillary:write", Duration.ofSeconds(-1));
    for (String open :
        List.of(
            "api/v1/elements", "api/v1/changes", "butler/v1/universe", "tap/tables", "metrics")) {
      assertThat(send(registry.resolve(open), null, null)).as(open).startsWith("200");
      assertThat(send(registry.resolve(open), null, expired))
          .as(open)
          .startsWith("401")
          .contains("it has expired");
    }
    assertThat(send(registry.resolve("tap/async"), "QUERY=x", confined)).startsWith("303");
    assertThat(send(registry.resolve("tap/async"), null, confined)).contains(">ann<");
  }

  /** No proxy is configured, so neither the registry nor its server may believe these. */
  private void assertForwardedHeadersAreIgnored() {
    HttpRequest request =
        HttpRequest.newBuilder(registry.resolve("tap/capabilities"))
            .headers(
                "X-Forwarded-Proto",
                "https",
                "X-Forwarded-Host",
                "other.example",
                "X-Forwarded-Port",
                "99",
                "X-Forwarded-Prefix",
                "/other",
                "Forwarded",
                "proto=https;host=other.example")
            .build();
    assertThat(HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body())
        .contains(">" + registry + "tap<");
  }

  private JsonNode changes(String parameters) {
    String answer = toRegistry("api/v1/changes" + parameters, null);
    assertThat(answer).startsWith("200");
    return assertDoesNotThrow(() -> new ObjectMapper().readTree(answer.substring("200 ".length())));
  }

  void assertWorks() {
    String cursor = changes("").get("next").asText();
    assertThat(toModule("cameras/Small?detectors=3", "")).startsWith("204");
    assertThat(toModule("cameras/Small/visits/1?ra=359.9&dec=-30&detectors=3&seeing=0.7", ""))
        .isEqualTo("200 1 r 30.0 0.7");
    if (toRegistry("api/v1/registry", null).contains("postgis")) {
      assertThat(toModule("cameras/Small/sharpest?ra=359.95&dec=-29.9", null))
          .isEqualTo("200 1 r 30.0 0.7");
      assertThat(toModule("cameras/Small/sharpest?ra=3&dec=-29.9", null)).isEqualTo("200 ");
    }
    assertThat(toModule("cameras/Small/covering?ra=0.2&dec=-29.9", null)).isEqualTo("200 1 1");
    String visit = toModule("cameras/Small/visits/1", null).substring("200 ".length());
    assertThat(toRegistry("api/v1/query?records=visit&format=ndjson", null))
        .isEqualTo("200 " + visit);

    // The camera has no fourth detector, so the visit that was written first goes too.
    assertThat(toModule("cameras/Small/visits/2?ra=10&dec=-30&detectors=4", ""))
        .startsWith("409")
        .contains("there is no detector {instrument: Small, detector: 3}");
    assertThat(toRegistry("api/v1/query?records=visit&fields=id", null).replace("\n", ""))
        .isEqualTo("200 {\"rows\":[{\"id\":1}]}");

    assertThat(toRegistry("api/v1/records/instrument", "[{\"name\": \"ByHttp\"}]"))
        .startsWith("200");
    assertThat(
            toRegistry(
                "api/v1/import",
                """
        {description: Butler Data Repository Export, version: 1.0.2, universe_version: 8, universe_namespace: daf_butler, data: [
          {type: dimension, element: instrument, records: [{name: RolledBack}]},
          {type: dimension, element: detector, records: [{instrument: Nowhere, id: 1}]}]}
        """))
        .startsWith("409");
    assertThat(toModule("cameras", null)).isEqualTo("200 Small\nByHttp");

    assertThat(
            send(registry.resolve("api/v1/records/instrument"), "[{\"name\": \"NoToken\"}]", null))
        .startsWith("401");
    assertThat(
            toRegistry(
                "api/v1/records/visit/sync?update=true",
                "{\"instrument\": \"Small\", \"id\": 1, \"physical_filter\": \"r_1\", \"day_obs\": 5, \"region\": \"CIRCLE 1 2 3\"}"))
        .startsWith("409")
        .contains("there is no day_obs");
    assertThat(
            toRegistry(
                "api/v1/records/visit_detector_region/sync?update=true",
                "{\"instrument\": \"Small\", \"visit\": 1, \"detector\": 2, \"region\": \"CIRCLE 50 2 3\"}"))
        .contains("updated");
    assertThat(toModule("cameras/Small/covering?ra=51&dec=2", null)).isEqualTo("200 1 2");
    assertThat(toRegistry("api/v1/check", null)).isEqualTo("200 {\"problems\":[]}");
    assertThat(toRegistry("api/v1/query?records=visit&format=parquet", null))
        .startsWith("200 PAR1")
        .endsWith("PAR1");
    assertThat(toRegistry("api/v1/query?records=visit&format=votable", null))
        .startsWith("200")
        .contains("</VOTABLE>");
    assertThat(toRegistry("api/v1/changes?wait=0.3", null))
        .startsWith("200 {\"changes\":[],\"next\":");
    String form =
        "--b\r\nContent-Disposition: form-data; name=\"dimensions\"\r\n\r\nvisit,detector\r\n"
            + "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.vot\"\r\n\r\n"
            + "<VOTABLE><RESOURCE><TABLE><FIELD name='ra' datatype='double'/><FIELD name='dec' datatype='double'/>"
            + "<DATA><TABLEDATA><TR><TD>51</TD><TD>2</TD></TR></TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>\r\n--b--\r\n";
    assertThat(
            send(
                registry.resolve("api/v1/crossmatch?where=instrument='Small'&fields=detector"),
                "multipart/form-data; boundary=b",
                form,
                null))
        .isEqualTo("200 {\"rows\":[{\"_position\":\"1\",\"detector\":2}]}");
    assertTapWorks();
    assertSignedTokensWork();
    // The module has no login, and each server has its own spelling for that.
    assertThat(changes("?elements=instrument&after=" + cursor).findValuesAsText("writer"))
        .map(name -> name.toLowerCase(Locale.ROOT))
        .containsExactly("anonymous", "token:writer", "ann");
    assertForwardedHeadersAreIgnored();
    FailingAnswer.assertTransferFails(registry);
    for (String path :
        List.of("", "webjars/d3/7.9.0/dist/d3.min.js", "butler/butler.json", "health/ready")) {
      assertThat(toRegistry(path, null)).as(path).startsWith("200");
    }
  }
}

package io.armillary.tests.butler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * The Butler's Python client, live where it is installed and recorded everywhere. The property
 * {@code armillary.python} names the Python that has it.
 */
@Tag("system")
class LiveClientIT {
  private static RunningServer server;

  @BeforeAll
  static void load() throws URISyntaxException {
    server = RunningServer.start();
    assertThat(server.run("import", resource("survey.yaml").toString()).err()).isEmpty();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  /** To record anew, copy target/recorded.jsonl over the resource. */
  @Test
  void liveClientAgreesWithALocalButler() throws URISyntaxException {
    String python = Product.python();
    boolean installed = run(python, "-c", "import lsst.daf.butler, httpx").code() == 0;
    String skipped = "Skipped the live client: " + python + " cannot import lsst.daf.butler.";
    if (!installed) {
      System.err.println(skipped);
    }
    assumeTrue(installed, skipped);

    Product.Result result =
        run(
            python,
            resource("live_client.py").toString(),
            server.uri().toString(),
            Product.root().resolve("tests/target/recorded.jsonl").toString());

    assertThat(result.code()).as(result.err()).isZero();
  }

  /** Each answer is one from which the live client made the same rows as a local Butler did. */
  @TestFactory
  List<DynamicTest> recordedRequestsGetTheirRecordedAnswers()
      throws IOException, URISyntaxException {
    List<DynamicTest> tests = new ArrayList<>();
    for (String line : Files.readAllLines(resource("recorded.jsonl"))) {
      JsonNode call = new ObjectMapper().readTree(line);
      tests.add(DynamicTest.dynamicTest(call.get("test").asText(), () -> replay(call)));
    }
    return tests;
  }

  @Test
  void materializationOfItselfIsRefused() {
    String tree = "{\"dimensions\": [], \"materializations\": {\"a\": []}}";
    RunningServer.Reply reply =
        server.post(
            "butler/v1/query/any",
            "{\"query\": {\"tree\": %s, \"additional_query_inputs\": [{\"key\": \"a\", \"tree\": %s}]}}"
                .formatted(tree, tree));

    assertThat(reply.status()).isEqualTo(422);
    assertThat(reply.text()).contains("more than 100 uploads, materializations");
  }

  private static void replay(JsonNode call) throws IOException {
    String path = call.get("path").asText();
    RunningServer.Reply reply =
        call.get("body").isNull()
            ? server.get(path)
            : server.post(path, call.get("body").toString());
    assertThat(reply.status()).as(reply.text()).isEqualTo(call.get("status").asInt());
    JsonNode answer = new ObjectMapper().readTree(reply.text().isEmpty() ? "null" : reply.text());
    if (answer.has("rows") && call.at("/body/result_spec/order_by").isEmpty()) {
      assertThat(answer.get("rows")).containsExactlyInAnyOrderElementsOf(call.at("/answer/rows"));
    } else {
      assertThat((Object) answer).isEqualTo(call.get("answer"));
    }
  }

  private static Product.Result run(String... command) {
    return Product.run(Product.command(Map.of("no_proxy", "*"), List.of(command)));
  }

  private static Path resource(String name) throws URISyntaxException {
    return Path.of(LiveClientIT.class.getResource(name).toURI());
  }
}

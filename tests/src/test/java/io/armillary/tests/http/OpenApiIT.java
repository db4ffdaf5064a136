package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.tests.process.RunningServer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class OpenApiIT {
  @Test
  void everyExampleRunsOnTheDemo() {
    RunningServer demo = RunningServer.demo();
    JsonNode document = Call.to(demo, "openapi").tree();
    UnaryOperator<JsonNode> resolved =
        node -> node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
    assertThat(document.get("paths").size()).isGreaterThan(25);
    document
        .get("paths")
        .properties()
        .forEach(
            route ->
                route
                    .getValue()
                    .forEach(
                        operation -> {
                          String path = route.getKey().substring(1);
                          List<String> query = new ArrayList<>();
                          for (JsonNode given : operation.path("parameters")) {
                            JsonNode parameter = resolved.apply(given);
                            JsonNode example = parameter.path("example");
                            String value =
                                example.isArray()
                                    ? Streams.stream(example)
                                        .map(JsonNode::asText)
                                        .collect(joining(","))
                                    : example.asText();
                            if (parameter.get("in").asText().equals("path")) {
                              path =
                                  path.replace("{" + parameter.get("name").asText() + "}", value);
                            } else if (!value.isEmpty()) {
                              query.addAll(List.of(parameter.get("name").asText(), value));
                            }
                          }
                          Call call =
                              Call.to(demo, path, query.toArray(String[]::new)).token(demo.token());
                          List<JsonNode> bodies = new ArrayList<>();
                          for (JsonNode content :
                              resolved.apply(operation.path("requestBody")).path("content")) {
                            bodies.addAll(
                                content.has("example")
                                    ? List.of(content.get("example"))
                                    : content.get("examples").findValues("value"));
                          }
                          if (bodies.isEmpty()) {
                            call.text();
                          }
                          bodies.forEach(
                              body ->
                                  call.post(
                                          (body.isTextual() ? body.asText() : body.toString())
                                              .getBytes(UTF_8))
                                      .text());
                        }));
  }
}

package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.tests.process.RunningServer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One operation of a server's OpenAPI document, which can be called with its examples. */
record DocumentedRoute(
    RunningServer server, JsonNode document, String verb, String path, JsonNode operation) {
  static List<DocumentedRoute> allOf(RunningServer server) {
    JsonNode document = Call.to(server, "openapi").tree();
    List<DocumentedRoute> routes = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> verb : path.getValue().properties()) {
        routes.add(
            new DocumentedRoute(
                server,
                document,
                verb.getKey().toUpperCase(Locale.ROOT),
                path.getKey(),
                verb.getValue()));
      }
    }
    return routes;
  }

  /** Returns the descriptions of the parameters in the path or the query, by name. */
  Map<String, JsonNode> parameters(String place) {
    Map<String, JsonNode> parameters = new LinkedHashMap<>();
    Streams.stream(operation.path("parameters"))
        .map(this::resolve)
        .filter(parameter -> parameter.get("in").asText().equals(place))
        .forEach(parameter -> parameters.put(parameter.get("name").asText(), parameter));
    return parameters;
  }

  /** Returns the names of the query parameters, and of the members of a body that is a query. */
  Set<String> argumentNames() {
    Set<String> names = new TreeSet<>(parameters("query").keySet());
    JsonNode body = resolve(content().path("application/json").path("schema"));
    if (!body.path("additionalProperties").asBoolean(true)) {
      body.get("properties").fieldNames().forEachRemaining(names::add);
    }
    return names;
  }

  /** Returns the examples of the query parameters that have one. */
  Map<String, String> exampleQuery() {
    Map<String, String> query = new LinkedHashMap<>();
    parameters("query").forEach((name, parameter) -> query.put(name, example(parameter)));
    query.values().removeIf(String::isEmpty);
    return query;
  }

  /** Returns a request for each example of the body, or one request if there is no body. */
  List<Call> calls(Map<String, String> query) {
    List<Call> calls = new ArrayList<>();
    for (JsonNode type : content()) {
      for (JsonNode body :
          type.has("example")
              ? List.of(type.get("example"))
              : type.path("examples").findValues("value")) {
        calls.add(
            call(query).post((body.isTextual() ? body.asText() : body.toString()).getBytes(UTF_8)));
      }
    }
    return calls.isEmpty() ? List.of(call(query).method(verb)) : calls;
  }

  /** Sends the first example, with one query parameter added or changed. */
  RunningServer.Reply sendWith(String name, String value) {
    Map<String, String> query = exampleQuery();
    query.put(name, value);
    return calls(query).get(0).send();
  }

  @Override
  public String toString() {
    return verb + " " + path;
  }

  private Call call(Map<String, String> query) {
    String address = path.substring(1);
    for (Map.Entry<String, JsonNode> parameter : parameters("path").entrySet()) {
      address = address.replace("{" + parameter.getKey() + "}", example(parameter.getValue()));
    }
    String[] pairs =
        query.entrySet().stream()
            .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
            .toArray(String[]::new);
    return Call.to(server, address, pairs).token(server.token());
  }

  private JsonNode content() {
    return resolve(operation.path("requestBody")).path("content");
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
  }

  private static String example(JsonNode parameter) {
    JsonNode example = parameter.path("example");
    return example.isArray()
        ? Streams.stream(example).map(JsonNode::asText).collect(joining(","))
        : example.asText();
  }
}

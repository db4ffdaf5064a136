package io.armillary.tests.http;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.armillary.tests.process.RunningServer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares the OpenAPI document with what a running server takes. RoutesTest compares the paths.
 */
@Tag("system")
class OpenApiIT {
  private static final String UNKNOWN = "zzzzzzzzzzzz";
  private static final String MALFORMED = "(";
  private static final Pattern NAMES_TAKEN = Pattern.compile("It takes ([\\w, ]+)\\.");
  private static final Pattern CHOICES = Pattern.compile("one of \\[([\\w, ]+)]");

  /** The coverage routes know these names only to say why they refuse them. */
  private static final Map<String, String> REFUSED_BY_COVERAGE =
      Map.of("fields", "region", "positions", "[{\"ra\": 1, \"dec\": 2}]");

  static List<DocumentedRoute> routes() {
    return DocumentedRoute.allOf(RunningServer.demo());
  }

  static Stream<DocumentedRoute> routesWithParameters() {
    return routes().stream().filter(route -> !route.parameters("query").isEmpty());
  }

  @ParameterizedTest
  @MethodSource("routes")
  void everyExampleRunsOnTheDemo(DocumentedRoute route) {
    for (Call example : route.calls(route.exampleQuery())) {
      RunningServer.Reply reply = example.send();
      assertThat(reply.status()).as("%s: %s", route, reply.text()).isEqualTo(200);
    }
  }

  @ParameterizedTest
  @MethodSource("routes")
  void routeTakesExactlyTheDocumentedArguments(DocumentedRoute route) {
    String refusal = route.sendWith(UNKNOWN, "1").text();
    Matcher listed = NAMES_TAKEN.matcher(refusal);
    Set<String> taken =
        listed.find()
            ? items(listed)
            : refusal.contains("It has no parameters") ? Set.of() : namesRead(route);
    REFUSED_BY_COVERAGE.forEach(
        (name, value) -> {
          if (taken.contains(name)
              && route.sendWith(name, value).text().contains("Cannot map the coverage")) {
            taken.remove(name);
          }
        });
    assertThat(taken).as("%s", route).containsExactlyInAnyOrderElementsOf(route.argumentNames());
  }

  @ParameterizedTest
  @MethodSource("routesWithParameters")
  void parameterHasExactlyTheDocumentedChoices(DocumentedRoute route) {
    route
        .parameters("query")
        .forEach(
            (name, parameter) -> {
              Matcher listed = CHOICES.matcher(route.sendWith(name, MALFORMED).text());
              assertThat(listed.find() ? items(listed) : Set.<String>of())
                  .as("%s ?%s", route, name)
                  .isEqualTo(
                      Streams.stream(parameter.at("/schema/enum"))
                          .map(JsonNode::asText)
                          .collect(toSet()));
            });
  }

  @ParameterizedTest
  @MethodSource("routesWithParameters")
  void parameterIsNeededExactlyIfItIsDocumentedAsRequired(DocumentedRoute route) {
    Map<String, JsonNode> parameters = route.parameters("query");
    for (String name : route.exampleQuery().keySet()) {
      Map<String, String> without = route.exampleQuery();
      without.remove(name);
      if (name.equals("records")) {
        // OpenAPI cannot say that a query needs one of these two.
        without.put("dimensions", "visit");
        without.put("where", "instrument = 'None'");
      }
      RunningServer.Reply reply = route.calls(without).get(0).send();
      assertThat(isRefusal(reply))
          .as("%s without %s: %.300s", route, name, reply.text())
          .isEqualTo(parameters.get(name).path("required").asBoolean());
    }
  }

  /**
   * A route that ignores unknown parameters does not list its own. It is sent a malformed value
   * under each name that any route documents, and reads those for which it refuses the request.
   */
  private static Set<String> namesRead(DocumentedRoute route) {
    Set<String> candidates = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    candidates.addAll(route.argumentNames());
    routes().forEach(other -> candidates.addAll(other.argumentNames()));
    candidates.removeIf(name -> !isRefusal(route.sendWith(name, MALFORMED)));
    return candidates;
  }

  /** Cone search reports an error in a VOTable, with the status 200. */
  private static boolean isRefusal(RunningServer.Reply reply) {
    return reply.status() == 400 || reply.text().contains("<INFO name=\"Error\"");
  }

  private static Set<String> items(Matcher list) {
    return new TreeSet<>(List.of(list.group(1).split(", ")));
  }
}

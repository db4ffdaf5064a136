package io.armillary.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import com.google.common.io.Resources;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.butler.ButlerApplication;
import io.armillary.web.rest.ChangesServlet;
import io.armillary.web.rest.RestApplication;
import jakarta.servlet.annotation.WebServlet;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Application;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RoutesTest {
  private static final List<Application> APPLICATIONS =
      List.of(new RestApplication(), new ButlerApplication());
  private static final JsonNode DOCUMENT = document();

  @Test
  void openApiListsExactlyTheRoutesThatAreServed() {
    assertThat(operations().keySet()).isEqualTo(served().keySet());
  }

  @Test
  void openApiAsksForTheTokenOnExactlyTheRoutesOfWriters() {
    assertThat(
            Maps.filterValues(
                    operations(), operation -> operation.at("/security/0/token").isArray())
                .keySet())
        .isEqualTo(Maps.filterValues(served(), Role.WRITER::equals).keySet());
  }

  @Test
  void openApiListsExactlyThePathParametersThatEachMethodReads() {
    Map<String, JsonNode> operations = operations();
    resourceMethods()
        .forEach(
            (route, method) ->
                assertThat(parameters(operations.get(route), "path"))
                    .as(route)
                    .containsExactlyInAnyOrderElementsOf(
                        Stream.of(method.getParameters())
                            .map(parameter -> parameter.getAnnotation(PathParam.class))
                            .filter(Objects::nonNull)
                            .map(PathParam::value)
                            .toList()));
  }

  /** A release may add to routes.txt. It may never change or remove a line. */
  @Test
  void everyRouteAndParameterThatWasReleasedIsStillThere() throws IOException {
    List<String> today = new ArrayList<>();
    operations()
        .forEach(
            (route, operation) -> {
              today.add(route + " for " + served().get(route).name().toLowerCase(Locale.ROOT));
              parameters(operation, "query").forEach(name -> today.add(route + " ?" + name));
            });
    DOCUMENT
        .at("/components/schemas/Query/properties")
        .fieldNames()
        .forEachRemaining(name -> today.add("query member " + name));
    assertThat(today)
        .containsExactlyInAnyOrderElementsOf(
            Resources.readLines(Resources.getResource(RoutesTest.class, "routes.txt"), UTF_8));
  }

  private static List<String> parameters(JsonNode operation, String place) {
    return Streams.stream(operation.path("parameters"))
        .map(
            given ->
                given.has("$ref") ? DOCUMENT.at(given.get("$ref").asText().substring(1)) : given)
        .filter(parameter -> parameter.get("in").asText().equals(place))
        .map(parameter -> parameter.get("name").asText())
        .toList();
  }

  private static Map<String, Method> resourceMethods() {
    Map<String, Method> methods = new TreeMap<>();
    for (Application application : APPLICATIONS) {
      String root = application.getClass().getAnnotation(ApplicationPath.class).value();
      for (Method method :
          application.getClasses().stream()
              .flatMap(type -> Stream.of(type.getMethods()))
              .toList()) {
        Stream.of(method.getAnnotations())
            .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
            .filter(Objects::nonNull)
            .forEach(
                verb ->
                    methods.put(
                        verb.value() + " /" + root + "/" + method.getAnnotation(Path.class).value(),
                        method));
      }
    }
    return methods;
  }

  private static Map<String, Role> served() {
    Map<String, Role> routes = new TreeMap<>();
    resourceMethods()
        .forEach(
            (route, method) -> {
              Needs needs = method.getAnnotation(Needs.class);
              routes.put(route, needs == null ? Role.READER : needs.value());
            });
    for (String path : StatusServlet.class.getAnnotation(WebServlet.class).value()) {
      routes.put("GET " + path, path.equals("/metrics") ? Role.READER : Role.ANYONE);
    }
    routes.put(
        "GET " + ChangesServlet.class.getAnnotation(WebServlet.class).value()[0], Role.READER);
    return routes;
  }

  private static Map<String, JsonNode> operations() {
    Map<String, JsonNode> operations = new TreeMap<>();
    DOCUMENT
        .get("paths")
        .properties()
        .forEach(
            path ->
                path.getValue()
                    .properties()
                    .forEach(
                        verb ->
                            operations.put(
                                verb.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
                                verb.getValue())));
    return operations;
  }

  private static JsonNode document() {
    try {
      return new ObjectMapper().valueToTree(OpenApi.tree());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

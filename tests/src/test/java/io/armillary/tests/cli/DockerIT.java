package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Secrets;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/**
 * Runs the steps of the compose file and its Dockerfile, on loopback and with this machine's
 * PostGIS. It shows nothing of the base images, or of an engine's networks and volumes.
 */
@Tag("system")
class DockerIT {
  private static final Path FOLDER = Product.root().resolve("docker");

  private static final List<String> QUESTIONS =
      List.of(
          "api/v1/export",
          "api/v1/query?format=csv&dimensions=visit,detector&order_by=visit,detector&where=instrument='DeepCam'+AND+visit_detector_region.region+OVERLAPS+POINT(53.1,-28.1)",
          "api/v1/query?format=csv&dimensions=visit,tract&order_by=visit,tract&where=instrument='WideCam'+AND+skymap='rings'");

  /** The secrets that a user sets. */
  private final Map<String, String> secrets =
      Map.of(
          "ARMILLARY_DB_PASSWORD", Secrets.random() + " %&=", "ARMILLARY_TOKEN", Secrets.random());

  private final String port = Integer.toString(Ports.free());

  @Test
  void composedRegistryServesACopyOfTheDemoAndIsHealthyOnlyWhilePostgisAnswers()
      throws IOException {
    JsonNode services =
        new ObjectMapper()
            .valueToTree(new Yaml().load(Files.readString(FOLDER.resolve("compose.yaml"))))
            .path("services");
    JsonNode service = services.path("armillary");
    Path context = FOLDER.resolve(service.at("/build/context").asText()).normalize();
    ImageSteps image =
        new ImageSteps(context, context.resolve(service.at("/build/dockerfile").asText()));
    assertThat(service.at("/ports/0").asText())
        .matches("127\\.0\\.0\\.1:\\d+:" + image.setting("EXPOSE"));
    assertThat(image.setting("VOLUME")).isEqualTo(image.setting("WORKDIR"));

    try (SystemPostgres database = SystemPostgres.create()) {
      prepare(database, services.path("database"));
      Map<String, String> environment = environment(service);
      assertThat(environment.get("ARMILLARY_DB_URL")).contains("//database/");
      environment.compute(
          "ARMILLARY_DB_URL",
          (name, url) -> url.replace("//database/", "//127.0.0.1:" + database.port() + "/"));
      Product.Result copied =
          Product.run(
              environment,
              "copy",
              "--data",
              RunningServer.demo().data().toString(),
              "--to-db",
              environment.get("ARMILLARY_DB_URL"),
              "--sky-index",
              "postgis");
      assertThat(copied.code()).as(copied.err()).isZero();
      List<String> serve = new ArrayList<>(image.words("ENTRYPOINT"));
      serve.addAll(image.words("CMD"));
      // A published port reaches a server that listens on every address, which a test must not.
      assertThat(Collections.replaceAll(serve, "0.0.0.0", "127.0.0.1")).isTrue();
      serve.addAll(List.of("--port", port));
      assertThat(health(image)).isEqualTo(1);

      try (RunningServer server =
          new RunningServer(
                  image.command(environment, serve), image.inImage(image.setting("WORKDIR")))
              .awaitReady()) {
        assertThat(health(image)).isZero();
        assertThat(server.get("api/v1/registry").json().path("sky_index").asText())
            .isEqualTo("postgis");
        assertAnswersAsTheDemoDoes(server);
        server.post("api/v1/records/skymap", "name\ncomposed").json();
        server.post("api/v1/records/tract", "skymap,id,region\ncomposed,1,CIRCLE 10 20 1").json();
        Product.Result query =
            Product.run(
                image.command(
                    environment,
                    List.of(
                        "armillary",
                        "query",
                        "-d",
                        "tract",
                        "-w",
                        "skymap = 'composed' AND tract.region OVERLAPS POINT(10, 20.5)")));
        assertThat(query.out().lines())
            .as(query.err())
            .containsExactly("skymap,tract", "composed,1");
        assertThat(query.err()).isEmpty();
        database.close();
        Product.await("the health check fails", () -> health(image) == 1);
      }
    }
  }

  private static void assertAnswersAsTheDemoDoes(RunningServer copy) {
    RunningServer demo = RunningServer.demo();
    for (String question : QUESTIONS) {
      String expected = demo.get(question).text();
      assertThat(expected.lines().count()).isGreaterThan(10);
      // A failure would otherwise print two whole exports.
      assertThat(copy.get(question).text().equals(expected)).as(question).isTrue();
    }
    String cursor = demo.get("api/v1/changes").json().path("next").asText();
    assertThat(copy.get("api/v1/changes?after=" + cursor).status()).isEqualTo(410);
  }

  /** Does what PostgreSQL's image does with its variables, and runs the service's health check. */
  private void prepare(SystemPostgres database, JsonNode service) {
    Map<String, String> environment = environment(service);
    String user = environment.get("POSTGRES_USER");
    database.sql(
        "CREATE ROLE "
            + user
            + " SUPERUSER LOGIN PASSWORD '"
            + environment.get("POSTGRES_PASSWORD")
            + "'");
    database.sql("CREATE DATABASE " + environment.getOrDefault("POSTGRES_DB", user));
    List<String> check =
        service.at("/healthcheck/test").valueStream().map(JsonNode::asText).toList();
    assertThat(check).startsWith("CMD");
    database.run(check.get(1), check.stream().skip(2).toArray(String[]::new));
  }

  private Map<String, String> environment(JsonNode service) {
    Map<String, String> environment = new HashMap<>();
    service
        .path("environment")
        .forEachEntry(
            (name, value) ->
                environment.put(
                    name,
                    Pattern.compile("\\$\\{(\\w+)[^}]*}")
                        .matcher(value.asText())
                        .replaceAll(variable -> secrets.get(variable.group(1)))));
    return environment;
  }

  private int health(ImageSteps image) {
    try {
      List<String> words =
          image.words("HEALTHCHECK").stream()
              .map(word -> word.replace(image.setting("EXPOSE"), port))
              .toList();
      assertThat(String.join(" ", words)).contains("127.0.0.1/" + port);
      return Product.run(image.command(Map.of(), words)).code();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

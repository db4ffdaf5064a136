package io.armillary.tests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.Login;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Takes registries as the release wrote them through the manual's ways to back up and upgrade. The
 * store's {@code ReleasedRegistryTest} opens each of them in each way, with no server.
 */
@Tag("system")
class StoredFormatIT {
  private static final Path RELEASED =
      Product.root().resolve("src/store/src/test/resources/io/armillary/store/schema");

  private final Path folder = Product.temporaryFolder();

  @Test
  void dataFolderIsCopiedAndReadWithoutBeingMigrated() throws IOException {
    Path data = folder.resolve("data");
    try (EmbeddedPostgres database =
        EmbeddedPostgres.start(Product.installation(), data, line -> {})) {
      load("cells", database.login());
    }

    assertThat(
            Product.run(
                    "copy",
                    "--data",
                    data.toString(),
                    "--schema",
                    "cells",
                    "--to-data",
                    folder.resolve("copy").toString())
                .out())
        .contains("Copied and verified. Records: 11. Saved groups: 1. Definitions: 0.");

    try (RunningServer reader =
        RunningServer.launch(data, Map.of(), "--schema", "cells", "--read-only").awaitReady()) {
      assertWhole(reader, "cells", "1.0.0");
    }
  }

  @Test
  void postgisSchemaIsMigratedAndTheManualsDumpRestoresIt() throws IOException {
    try (SystemPostgres database = SystemPostgres.create()) {
      String url = "jdbc:postgresql://127.0.0.1:" + database.port();
      database.sql("CREATE DATABASE survey");
      Login survey = new Login(url + "/survey", SystemPostgres.USER, database.login().password());
      psql(survey, "-c", "CREATE EXTENSION postgis");
      load("postgis", survey);
      psql(survey, "-c", "ALTER SCHEMA postgis RENAME TO armillary");
      String tracts;
      try (RunningServer server =
          RunningServer.start(database.environment(), "--db", survey.url())) {
        assertWhole(server, "postgis", "1.1.0");
        server.post("api/v1/records/tract", "skymap,id,region\nm,9,CIRCLE 77 89.5 1").json();
        assertThat(server.post("api/v1/records/tract", "skymap,id\nabsent,1").status())
            .isEqualTo(409);
        assertThat(
                psql(
                    survey,
                    "-Atc",
                    "SELECT element || ' ' || kind FROM armillary.armillary_change"))
            .isEqualTo("tract inserted");
        assertJoins(server);
        tracts =
            server.get("api/v1/query?records=tract&order_by=id").json().path("rows").toString();
      }
      dumpAsTheManualSays(database);
      try (RunningServer server =
          RunningServer.start(database.environment(), "--db", url + "/restored")) {
        assertThat(server.get("api/v1/registry").json().get("sky_index").asText())
            .isEqualTo("postgis");
        assertThat(server.get("api/v1/query?records=tract&order_by=id").json().path("rows"))
            .hasToString(tracts);
        assertThat(
                server
                    .get("api/v1/query?records=tract&where=region+OVERLAPS+POINT(77,89)")
                    .json()
                    .findValuesAsText("id"))
            .contains("9");
        assertJoins(server);
        assertThat(server.get("api/v1/check").json().get("problems")).isEmpty();
      }
    }
  }

  private void dumpAsTheManualSays(SystemPostgres database) throws IOException {
    List<String> steps =
        Files.readAllLines(Product.root().resolve("docs/operations.md")).stream()
            .filter(line -> line.matches(" {4}(pg_dump|createdb|pg_restore) .*"))
            .toList();
    assertThat(steps).hasSize(3);
    // pg_dump refuses a server that is newer than itself.
    Map<String, String> environment = new HashMap<>(database.environment());
    environment.put("PATH", SystemPostgres.PROGRAMS + ":" + System.getenv("PATH"));
    Product.Result done =
        Product.run(
            Product.command(environment, List.of("sh", "-ec", String.join("\n", steps)))
                .directory(folder.toFile()));
    assertThat(done.code()).as(done.err()).isZero();
  }

  private static void load(String index, Login login) {
    psql(login, "-f", RELEASED.resolve("registry-1.0.0-" + index + ".sql").toString());
  }

  private static String psql(Login login, String option, String value) {
    Product.Result result =
        Product.run(
            Product.command(
                Map.of("PGUSER", login.user(), "PGPASSWORD", login.password()),
                List.of(
                    "psql",
                    "-Xq",
                    "-v",
                    "ON_ERROR_STOP=1",
                    option,
                    value,
                    login.url().replace("jdbc:", ""))));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out().strip();
  }

  private static void assertJoins(RunningServer server) {
    assertThat(
            server
                .get(
                    "api/v1/query?dimensions=visit,tract&fields=visit,tract&order_by=visit,tract&format=csv")
                .text()
                .lines())
        .containsExactly("visit,tract", "1,1", "2,2", "2,9");
  }

  private static void assertWhole(RunningServer server, String index, String version)
      throws IOException {
    JsonNode registry = server.get("api/v1/registry").json();
    assertThat(registry.path("sky_index").asText()).isEqualTo(index);
    assertThat(registry.path("schema_version").asText()).isEqualTo(version);
    JsonNode expected =
        new ObjectMapper().readTree(RELEASED.resolve("registry-1.0.0.json").toFile());
    assertThat(expected).isNotEmpty();
    for (Map.Entry<String, JsonNode> element : expected.properties()) {
      assertThat(server.get("api/v1/query?records=" + element.getKey()).json().path("rows"))
          .as(element.getKey())
          .containsExactlyInAnyOrderElementsOf(element.getValue());
    }
    assertThat(server.get("api/v1/check").json().path("problems").toString()).isEqualTo("[]");
  }
}

package io.armillary.tests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens dumps of registries as each release wrote them. A dump is never changed; a new version of
 * the format adds one.
 */
@Tag("system")
class StoredFormatIT {
  private static final Path RELEASED = Product.root().resolve("tests/src/test/resources/released");

  @ParameterizedTest
  @ValueSource(strings = {"cells", "postgis"})
  void registryOfVersionOneOpensWholeBeforeAndAfterItsMigration(String index) throws IOException {
    try (SystemPostgres database = SystemPostgres.create()) {
      database.sql("CREATE EXTENSION postgis");
      Product.Result restored =
          Product.run(
              Product.command(
                  database.environment(),
                  List.of(
                      "psql",
                      "-Xq",
                      "-v",
                      "ON_ERROR_STOP=1",
                      "-f",
                      RELEASED.resolve("registry-1.0.0-" + index + ".sql").toString())));
      assertThat(restored.code()).as(restored.err()).isZero();
      try (RunningServer reader =
          RunningServer.start(
              database.environment(),
              "--db",
              database.login().url(),
              "--schema",
              index,
              "--read-only")) {
        assertWhole(reader, index, "1.0.0");
      }
      try (RunningServer server =
          RunningServer.start(
              database.environment(), "--db", database.login().url(), "--schema", index)) {
        assertWhole(server, index, "1.1.0");
        assertThat(
                server
                    .post(
                        "api/v1/records/tract",
                        "[{\"skymap\": \"m\", \"id\": 9, \"region\": \"CIRCLE 77 89.5 1\"}]")
                    .status())
            .isEqualTo(200);
        assertThat(
                server
                    .post(
                        "api/v1/query",
                        "{\"dimensions\": [\"visit\", \"tract\"], \"fields\": [\"visit\", \"tract\"], \"order_by\": [\"visit\", \"tract\"]}")
                    .json()
                    .path("rows")
                    .toString())
            .isEqualTo(
                "[{\"visit\":1,\"tract\":1},{\"visit\":2,\"tract\":2},{\"visit\":2,\"tract\":9}]");
        assertThat(
                server
                    .post("api/v1/records/tract", "[{\"skymap\": \"absent\", \"id\": 1}]")
                    .status())
            .isEqualTo(409);
        assertThat(
                database.sql("SELECT element || ' ' || kind FROM " + index + ".armillary_change"))
            .isEqualTo("tract inserted");
      }
    }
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

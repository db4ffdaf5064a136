package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.PostgresChoice;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class InstalledPostgresIT {
  private static final Path PREFIX = SystemPostgres.PROGRAMS.getParent();

  private final Path folder = Product.temporaryFolder();
  private final Path data = folder.resolve("data");

  private void startAndStop(Path postgres) {
    EmbeddedPostgres.start(new PostgresChoice(Product.installation(), postgres), data, line -> {})
        .close();
  }

  @Test
  void postgisRegistryIsBackedUpRestoredAndServedWithNoFurtherFlag() {
    try (RunningServer server =
        RunningServer.launch(data, Map.of(), "--postgres", PREFIX.toString()).awaitReady()) {
      assertThat(server.get("api/v1/registry").json().path("sky_index").asText())
          .isEqualTo("postgis");
      server.post("api/v1/records/skymap", "[{\"name\": \"m\"}]").json();
      server
          .post(
              "api/v1/records/tract",
              "[{\"skymap\": \"m\", \"id\": 7, \"region\": \"CIRCLE 10 20 1\"}]")
          .json();
    }
    String backup = folder.resolve("backup.zip").toString();
    Path restored = folder.resolve("restored");
    assertThat(Product.run("backup", backup, "--data", data.toString()).err()).isEmpty();
    assertThat(Product.run("restore", backup, "--data", restored.toString()).err()).isEmpty();
    try (RunningServer server = RunningServer.launch(restored, Map.of()).awaitReady()) {
      assertThat(
              server
                  .run(
                      "query",
                      "--dimensions",
                      "tract",
                      "--where",
                      "tract.region OVERLAPS POINT(10, 20.5)")
                  .out()
                  .lines())
          .containsExactly("skymap,tract", "m,7");
    }
  }

  @Test
  void movedInstallationIsNamedAndItsNewPlaceIsRemembered() throws IOException {
    Path first = Files.createSymbolicLink(folder.resolve("first"), PREFIX);
    startAndStop(first);
    Path second = Files.move(first, folder.resolve("second"));
    assertThatThrownBy(() -> startAndStop(null))
        .hasMessageContainingAll(first + "/bin, which is not there now", "--postgres");
    startAndStop(second.resolve("bin"));
    startAndStop(null);
    Files.delete(second);
    assertThatThrownBy(() -> startAndStop(null)).hasMessageContaining(second + "/bin, which");
  }

  @Test
  void installationOfAnotherMajorVersionIsRefusedAndNotRemembered() {
    startAndStop(null);
    assertThatThrownBy(() -> startAndStop(PREFIX))
        .hasMessageContaining("PostgreSQL 17 wrote it, and " + SystemPostgres.PROGRAMS + " has ");
    startAndStop(null);
  }

  @Test
  void folderWithoutAServerIsRefusedBeforeAnythingIsMade() {
    assertThatThrownBy(() -> startAndStop(folder))
        .hasMessageContaining("is not a PostgreSQL server");
    assertThat(data.resolve("database")).doesNotExist();
    Product.Result both =
        Product.run("serve", "--postgres", PREFIX.toString(), "--db", "jdbc:none");
    assertThat(both.code()).isEqualTo(2);
    assertThat(both.err()).startsWith("Cannot use --postgres with --db");
  }
}

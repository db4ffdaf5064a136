package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class ButlerDatabaseIT {
  private static final Path SAMPLES = Product.shared().resolve("conformance/data");

  /** An import leaves a record unchanged only if every field equals the stored one. */
  @Test
  void eachSampleDatabaseHoldsExactlyTheRecordsOfItsExport() throws IOException {
    Path repository = Product.temporaryFolder();
    Path sqlite = gunzip("butler-registry.sqlite3.gz", repository.resolve("gen3.sqlite3"));
    Files.writeString(
        repository.resolve("butler.yaml"),
        "registry:\n  db: sqlite:///<butlerRoot>/gen3.sqlite3\n");
    byte[] before = Files.readAllBytes(sqlite);
    try (RunningServer server = RunningServer.start("--universe", repository.toString());
        SystemPostgres postgres = SystemPostgres.create()) {
      postgres.sql("CREATE EXTENSION btree_gist");
      postgres.run(
          "psql",
          "-Xq",
          "-v",
          "ON_ERROR_STOP=1",
          "-f",
          gunzip("butler-registry.sql.gz", repository.resolve("dump.sql")).toString());
      Map<String, String> environment = new HashMap<>(postgres.environment());
      environment.put("ARMILLARY_TOKEN", server.token());

      Map<String, Long> inserted = counts(server.run("import", sqlite.toString()), 1);
      assertThat(inserted).containsKeys("visit_detector_region", "exposure", "patch", "skymap");
      for (Path source :
          List.of(
              SAMPLES.resolve("hard-sky.yaml"),
              repository,
              SAMPLES.resolve("butler-registry.sqlite3.gz"))) {
        assertOnlyUnchanged(server.run("import", source.toString()), inserted);
      }
      String[] fromPostgres = {
        "import",
        postgres.login().url(),
        "--schema",
        "butler_registry",
        "--server",
        server.uri().toString()
      };
      assertOnlyUnchanged(Product.run(environment, fromPostgres), inserted);

      postgres.sql("INSERT INTO butler_registry.instrument (name) VALUES ('Later')");
      assertThat(counts(Product.run(environment, fromPostgres), 1))
          .isEqualTo(Map.of("instrument", 1L));

      postgres.sql(
          "INSERT INTO butler_registry.instrument (name) VALUES ('Never'); UPDATE butler_registry.visit_detector_region SET region = 'cAAA'");
      Product.Result broken = Product.run(environment, fromPostgres);
      assertThat(broken.err()).startsWith("Cannot read the region of visit_detector_region");
      assertThat(server.run("query", "instrument", "-w", "instrument = 'Never'", "--count").out())
          .isEqualTo("0\n");
    }
    assertThat(sqlite).hasBinaryContent(before);
  }

  private static void assertOnlyUnchanged(Product.Result result, Map<String, Long> expected) {
    assertThat(counts(result, 1)).isEmpty();
    assertThat(counts(result, 3)).isEqualTo(expected);
  }

  /** Returns the counts of one column of an import's table that are not zero. */
  private static Map<String, Long> counts(Product.Result result, int column) {
    assertThat(result.code()).as(result.err()).isZero();
    return result
        .out()
        .lines()
        .filter(line -> line.matches("\\w+( +\\d+){3}"))
        .map(line -> line.split(" +"))
        .filter(cells -> !cells[column].equals("0"))
        .collect(Collectors.toMap(cells -> cells[0], cells -> Long.valueOf(cells[column])));
  }

  private static Path gunzip(String sample, Path target) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(SAMPLES.resolve(sample)))) {
      Files.copy(in, target);
    }
    return target;
  }
}

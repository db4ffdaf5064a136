package io.armillary.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Follows the manual's steps for backing up a registry with PostgreSQL's own tools. */
@Tag("system")
class DumpIT {
  @Test
  void manualsDumpRestoresIntoAFreshDatabase() throws IOException {
    List<String> steps =
        Files.readAllLines(Product.root().resolve("docs/operations.md")).stream()
            .filter(line -> line.matches(" {4}(pg_dump|createdb|pg_restore) .*"))
            .toList();
    assertThat(steps).hasSize(3);
    try (SystemPostgres database = SystemPostgres.create()) {
      database.sql("CREATE DATABASE survey");
      String url = "jdbc:postgresql://127.0.0.1:" + database.port();
      String tracts;
      try (RunningServer server =
          RunningServer.start(database.environment(), "--db", url + "/survey")) {
        server.post("api/v1/records/skymap", "name\nm").json();
        server.post("api/v1/records/tract", "skymap,id,region\nm,1,CIRCLE 10 20 1").json();
        tracts = server.get("api/v1/query?records=tract").text();
      }
      Product.Result done =
          Product.run(
              Product.command(
                      database.environment(), List.of("sh", "-ec", String.join("\n", steps)))
                  .directory(Product.temporaryFolder().toFile()));
      assertThat(done.code()).as(done.err()).isZero();
      try (RunningServer server =
          RunningServer.start(database.environment(), "--db", url + "/restored")) {
        assertThat(server.get("api/v1/registry").json().get("sky_index").asText())
            .isEqualTo("postgis");
        assertThat(
                server.get("api/v1/query?records=tract&where=region+OVERLAPS+POINT(10,20)").text())
            .isEqualTo(tracts);
        assertThat(server.get("api/v1/check").json().get("problems")).isEmpty();
      }
    }
  }
}

package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.host.Ports;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Moves the running demo to a server with PostGIS, and from there into a new data folder. {@link
 * DockerIT} serves such a copy, and compares its answers.
 */
@Tag("system")
class CopyIT {

  private final Path data = Product.temporaryFolder().resolve("new folder");

  @Test
  void demoMovesToPostgisAndBackThoughACopyIsKilled() throws IOException, SQLException {
    RunningServer demo = RunningServer.demo();

    try (SystemPostgres database = SystemPostgres.create()) {
      String url = database.login().url();
      Map<String, String> environment = new HashMap<>(database.environment());
      environment.put("JAVA_TOOL_OPTIONS", "-Xmx48m -XX:TieredStopAtLevel=1");
      String[] toServer = {
        "copy", "--data", demo.data().toString(), "--to-db", url, "--sky-index", "postgis"
      };
      Product.Result there = Product.run(environment, toServer);
      assertThat(there.out())
          .as(there.err())
          .contains("Copied and verified.", "with the sky index postgis", "server is running")
          .doesNotContain(database.login().password());
      assertThat(Product.run(environment, toServer).code()).isEqualTo(ExitCode.CONFLICT.code());

      String[] toFolder = {
        "copy",
        "--db",
        url,
        "--to-data",
        data.toString(),
        "--to-postgres",
        SystemPostgres.PROGRAMS.toString()
      };
      killHalfWay(database, environment, toFolder);
      assertThat(data.resolve("database")).doesNotExist();
      Product.Result back = Product.run(environment, toFolder);
      assertThat(counts(back)).as(back.err()).isEqualTo(counts(there));
      assertThat(data.resolve("database.partial")).doesNotExist();
      assertThat(Product.run(environment, toFolder).code()).isEqualTo(ExitCode.CONFLICT.code());
    }
    try (EmbeddedPostgres copy = EmbeddedPostgres.start(Product.installation(), data, line -> {});
        Connection connection = copy.login().connect();
        Statement statement = connection.createStatement();
        ResultSet footprints =
            statement.executeQuery(
                "SELECT count(_footprint) FROM armillary.patch WHERE skymap = 'rings'")) {
      assertThat(footprints.next()).isTrue();
      assertThat(footprints.getLong(1))
          .isEqualTo(
              demo.get("api/v1/query?records=patch&where=skymap='rings'")
                  .json()
                  .path("rows")
                  .size())
          .isPositive();
    }
  }

  @Test
  void badRequestsAreRefusedBeforeAnythingIsMade() {
    String url = "jdbc:postgresql://127.0.0.1:" + Ports.free() + "/survey?password=sesame";
    Product.Result away = Product.run("copy", "--db", url, "--to-data", data.toString());
    assertThat(away.code()).isEqualTo(ExitCode.UNAVAILABLE.code());
    assertThat(away.err()).contains("/survey").doesNotContain("sesame");
    assertThat(Product.run("copy", "--data", data.toString(), "--db", url).err())
        .contains("--to-db");
    assertThat(Product.run("copy", "--data", data.toString(), "--to-db", url).err())
        .contains("holds no embedded database");
    assertThat(data).doesNotExist();
  }

  private static List<String> counts(Product.Result result) {
    return result.out().lines().takeWhile(line -> !line.startsWith("The copy is")).toList();
  }

  /** A lock on the source's groups, which are copied after the records, holds the copy there. */
  private static void killHalfWay(
      SystemPostgres source, Map<String, String> environment, String[] arguments)
      throws IOException, SQLException {
    try (Connection connection = source.login().connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      statement.execute("LOCK armillary.armillary_group");
      Process copy =
          Product.command(environment, Lists.asList(Product.script().toString(), arguments))
              .start();
      try {
        Product.await(
            "the copy has the records",
            () -> source.sql("SELECT count(*) FROM pg_locks WHERE NOT granted").equals("1"));
      } finally {
        copy.destroyForcibly().onExit().join();
      }
    }
  }
}

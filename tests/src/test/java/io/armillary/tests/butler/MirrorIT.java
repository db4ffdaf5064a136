package io.armillary.tests.butler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.cli.host.Installation;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Follows databases that the test lays out as a Butler does. */
@Tag("system")
class MirrorIT {
  private static final String UNIVERSE =
      """
      {"namespace": "daf_butler", "version": 8, "elements": {
        "instrument": {"governor": true, "keys": [{"name": "name", "type": "string", "length": 32}]},
        "group": {"requires": ["instrument"], "keys": [{"name": "name", "type": "string", "length": 64}]},
        "skymap": {"governor": true, "keys": [{"name": "name", "type": "string", "length": 64}]},
        "tract": {"requires": ["skymap"], "keys": [{"name": "id", "type": "int"}]}},
       "topology": {"spatial": {"skymap_regions": ["tract"]}}}""";

  private final Path folder = Product.temporaryFolder();
  private final Map<String, String> environment =
      new HashMap<>(Map.of("XDG_CACHE_HOME", folder.toString()));
  private final Path log = folder.resolve("log");
  private List<String> command;
  private Process follower;

  @AfterEach
  void kill() throws InterruptedException {
    follower.destroyForcibly().waitFor();
  }

  @Test
  void sqliteIsFollowedThroughChangesAKillAndANewServer() throws Exception {
    Path file = folder.resolve("gen3.sqlite3");
    Path data = folder.resolve("data");
    try (Connection source =
        DriverManager.getConnection("jdbc:sqlite:" + file + "?busy_timeout=60000")) {
      try (RunningServer server = RunningServer.launch(data, Map.of()).awaitReady()) {
        followThroughChanges(source, server, "lite", file.toString(), "--data", data.toString());
        assertStoppingEndsALongPollWithItsCursor(server);
      }
      awaitLog("it is not running. Trying again");
      Installation.deleteTree(data.resolve("database"));
      try (RunningServer empty = RunningServer.launch(data, Map.of()).awaitReady()) {
        awaitLog("(?s)everything is sent again.*Up to date");
        assertThat(empty.run("import", file.toString()).out())
            .containsPattern("tract +0 +0 +119")
            .doesNotContainPattern("(?m)^\\w+ +[1-9]");
      }
    }
  }

  @Test
  void postgresIsFollowedWithAPasswordFromDbAuthThroughItsRestart() throws Exception {
    RunningServer server = RunningServer.shared();
    environment.put("ARMILLARY_TOKEN", server.token());
    try (SystemPostgres postgres = SystemPostgres.create()) {
      postgres.sql("CREATE ROLE reader LOGIN PASSWORD 'secret' IN ROLE pg_read_all_data");
      Path auth =
          Files.writeString(
              folder.resolve("auth.yaml"),
              "- {url: 'postgresql://127.0.0.*/postgres', username: reader, password: secret}");
      environment.put(
          "LSST_DB_AUTH",
          Files.setPosixFilePermissions(auth, PosixFilePermissions.fromString("rw-------"))
              .toString());
      try (Connection source = postgres.login().connect()) {
        followThroughChanges(
            source,
            server,
            "post",
            "postgresql://127.0.0.1:" + postgres.port() + "/postgres",
            "--server",
            server.uri().toString());
      }
      postgres.close();
      awaitLog("Trying again");
      postgres.start();
      postgres.sql("INSERT INTO \"group\" VALUES ('post', 'after the restart')");
      awaitLog("(?s)Trying again.*group: 1 inserted");
    }
  }

  private void followThroughChanges(
      Connection source, RunningServer server, String name, String... arguments) throws Exception {
    run(
        source,
        "CREATE TABLE butler_attributes (name text, value text)",
        "INSERT INTO butler_attributes VALUES ('config:dimensions.json', '" + UNIVERSE + "')",
        "CREATE TABLE instrument (name text PRIMARY KEY)",
        "CREATE TABLE skymap (name text PRIMARY KEY)",
        "CREATE TABLE \"group\" (instrument text, name text, PRIMARY KEY (instrument, name))",
        "CREATE TABLE tract (skymap text, id bigint, region text, PRIMARY KEY (skymap, id))",
        "INSERT INTO instrument VALUES ('" + name + "')",
        "INSERT INTO skymap VALUES ('" + name + "')",
        "INSERT INTO \"group\" VALUES ('"
            + name
            + "', '2025-06-01T03:00'), ('"
            + name
            + "', '🔭 2025-06-02')",
        tracts(name, -20, 80));
    command =
        new ArrayList<>(
            List.of(Product.script().toString(), "import", "--follow", "--every", "0.2"));
    command.addAll(List.of(arguments));
    start();
    awaitLog("(?s)tract: 100 inserted.*Up to date with 104 records");

    run(
        source,
        tracts(name, 80, 90),
        "UPDATE tract SET region = '" + region(200) + "' WHERE id = -3");
    awaitLog("(?s)Sending 26 records.*tract: 10 inserted, 1 replaced.*Up to date");

    server
        .post("api/v1/records/tract?mode=replace", "{\"skymap\": \"" + name + "\", \"id\": 40}")
        .json();
    awaitLog("(?s)Sending 16 records.*tract: 0 inserted, 1 replaced.*Up to date");

    kill();
    run(
        source,
        tracts(name, 90, 100),
        "DELETE FROM tract WHERE id = 5",
        "DELETE FROM \"group\" WHERE name LIKE '%06-02'");
    start();
    awaitLog("(?s)Sending 35 records.*tract: 10 inserted, 0 replaced.*Up to date");
    assertThat(log)
        .content(UTF_8)
        .contains(
            "tract {skymap: " + name + ", tract: 5} has vanished",
            "group: 🔭 2025-06-02} has vanished");
    assertThat(Files.readAllLines(log))
        .as("no library adds lines")
        .allMatch(line -> line.matches("\\d{4}-.*"));

    List<String> regions =
        server
            .get("api/v1/query?records=tract&order_by=id&where=skymap%3D'" + name + "'")
            .json()
            .findValuesAsText("encoded");
    assertThat(regions)
        .isEqualTo(
            IntStream.range(-20, 100)
                .mapToObj(
                    id ->
                        HexFormat.of()
                            .formatHex(Base64.getDecoder().decode(region(id == -3 ? 200 : id))))
                .toList());
  }

  private static void assertStoppingEndsALongPollWithItsCursor(RunningServer server) {
    CompletableFuture<RunningServer.Reply> poll =
        CompletableFuture.supplyAsync(() -> server.get("api/v1/changes?wait=100&elements=visit"));
    Product.await(
        "the reader waits",
        () -> server.get("metrics").text().contains("armillary_change_readers 1"));
    server.close();
    assertThat(poll.join().json().path("next").asText()).isNotEmpty();
  }

  private void start() throws IOException {
    follower =
        Product.command(environment, command)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  private void awaitLog(String pattern) {
    Product.await(
        "the follower logs " + pattern,
        () -> {
          try {
            String text = new String(Files.readAllBytes(log), UTF_8);
            assertThat(follower.isAlive()).as(text).isTrue();
            return Pattern.compile(pattern).matcher(text).find();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static String tracts(String skymap, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(id -> "('" + skymap + "', " + id + ", '" + region(id) + "')")
        .collect(Collectors.joining(", ", "INSERT INTO tract VALUES ", ""));
  }

  private static String region(int ra) {
    return Base64.getEncoder().encodeToString(Region.circle(SkyPoint.of(ra, -70), 1).encoded());
  }

  /** Runs statements in one transaction. */
  private static void run(Connection source, String... statements) throws SQLException {
    source.setAutoCommit(false);
    try (Statement sql = source.createStatement()) {
      for (String statement : statements) {
        sql.execute(statement);
      }
    }
    source.setAutoCommit(true);
  }
}

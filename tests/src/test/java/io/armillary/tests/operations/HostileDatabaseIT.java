package io.armillary.tests.operations;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.cli.host.Secrets;
import io.armillary.tests.process.PgBouncer;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A database that someone else has configured: an ICU locale, repeatable read by default, and an
 * owner who is no superuser and may make no temporary table.
 */
@Tag("system")
class HostileDatabaseIT {
  private static final String PASSWORD = Secrets.random();
  private static final Map<String, String> LOGIN =
      Map.of("ARMILLARY_DB_USER", "keeper", "ARMILLARY_DB_PASSWORD", PASSWORD);
  private static SystemPostgres database;
  private static RunningServer server;

  @BeforeAll
  static void start() throws IOException {
    database = SystemPostgres.create();
    database.sql("CREATE ROLE keeper LOGIN PASSWORD '" + PASSWORD + "'");
    database.sql(
        "CREATE DATABASE hostile TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'");
    database.sql(
        "REVOKE TEMPORARY ON DATABASE hostile FROM PUBLIC; GRANT CREATE ON DATABASE hostile TO keeper;"
            + "ALTER DATABASE hostile SET default_transaction_isolation = 'repeatable read'");
    server = RunningServer.start(LOGIN, "--db", url(database.port()));
    server
        .post(
            "api/v1/import",
            """
        {description: Butler Data Repository Export, version: 1.0.2, universe_version: 8, universe_namespace: daf_butler, data: [
          {type: dimension, element: instrument, records: [{name: Cam}]},
          {type: dimension, element: skymap, records: [{name: rings}]},
          {type: dimension, element: day_obs, records: [{instrument: Cam, id: 1}]}]}
        """)
        .json();
    server
        .post(
            "api/v1/records/tract",
            "[{\"skymap\": \"rings\", \"id\": 1, \"region\": \"CIRCLE 10.5 20.5 0.1\"}]")
        .json();
  }

  @AfterAll
  static void stop() {
    server.close();
    database.close();
  }

  private static String url(int port) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/hostile";
  }

  private static long count(RunningServer node, String query) {
    return node.post("api/v1/query/count", query.replace('`', '"')).json().get("count").asLong();
  }

  private static List<RunningServer.Reply> race(
      int threads, int calls, IntFunction<RunningServer.Reply> call) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      return IntStream.range(0, calls)
          .mapToObj(i -> pool.submit(() -> call.apply(i)))
          .toList()
          .stream()
          .map(Futures::getUnchecked)
          .toList();
    } finally {
      pool.shutdownNow();
    }
  }

  private static void assertRacingUpdatesSucceed(RunningServer node) {
    assertThat(
            race(
                8,
                160,
                i ->
                    node.post(
                        "api/v1/records/instrument/sync?update=true",
                        "{\"name\": \"Cam\", \"visit_max\": " + i + "}")))
        .extracting(RunningServer.Reply::status)
        .containsOnly(200);
  }

  @Test
  void uploadedStringsCompareByCodePoint() {
    assertThat(
            count(
                server,
                "{`dimensions`:[`instrument`,`skymap`],`data_ids`:[{`instrument`:`Cam`,`skymap`:`rings`}],`where`:`instrument > skymap`}"))
        .isZero();
    assertThat(
            count(
                server,
                "{`dimensions`:[`day_obs`,`tract`],`data_ids`:[{`instrument`:`Cam`,`skymap`:`rings`}],`where`:`skymap > 'Z'`}"))
        .isOne();
    server.post("api/v1/records/physical_filter", "instrument,name,band\nCam,f,r").json();
    server
        .post(
            "api/v1/records/visit",
            "instrument,id,physical_filter,day_obs,region\nCam,1,f,1,CIRCLE 10.5 20.5 1")
        .json();
    assertThat(
            count(
                server,
                "{`dimensions`:[`visit`,`tract`],`data_ids`:[{`instrument`:`Cam`,`skymap`:`rings`}],`where`:`visit = 1 AND skymap > 'Z'`}"))
        .isOne();
  }

  @Test
  void racingUpdatesAllSucceed() {
    assertRacingUpdatesSucceed(server);
  }

  @Test
  void replacesInOppositeOrdersBothSucceed() {
    int size = 16_384;
    BiFunction<String, Boolean, RunningServer.Reply> replace =
        (raft, reversed) ->
            server.post(
                "api/v1/records/detector?mode=replace",
                IntStream.range(0, size)
                    .mapToObj(i -> "Cam," + (reversed ? size - 1 - i : i) + "," + raft)
                    .collect(joining("\n", "instrument,id,raft\n", "")));
    replace.apply("first", false).json();
    assertThat(race(2, 2, i -> replace.apply("by" + i, i == 1)))
        .allSatisfy(reply -> assertThat(reply.json().get("replaced").asInt()).isEqualTo(size));
  }

  @Test
  void twoThousandPointsUnderOrAreAnswered() {
    // Each size of region adds ranges of the sky index to the search for each point.
    server
        .post(
            "api/v1/records/patch",
            IntStream.range(0, 12)
                .mapToObj(
                    i ->
                        "rings,1,"
                            + i
                            + ",0,0,CIRCLE 10.5 "
                            + (i < 3 ? 20.5 : -60)
                            + " "
                            + 0.005 * (1 << i))
                .collect(joining("\n", "skymap,tract,id,cell_x,cell_y,region\n", "")))
        .json();
    String where =
        IntStream.range(0, 2000)
            .mapToObj(
                i -> "patch.region OVERLAPS POINT(" + i % 360 + ".5," + (20 - i / 360) + ".5)")
            .collect(joining(" OR "));
    assertThat(count(server, "{`records`:`patch`,`where`:`" + where + "`}")).isEqualTo(3);
  }

  @Test
  void keyTooLongForAnIndexIsAnInvalidRecord() {
    String key =
        new Random(1).ints(4000, 'a', 'z').mapToObj(Character::toString).collect(joining());
    RunningServer.Reply reply = server.post("api/v1/records/group", "instrument,name\nCam," + key);
    assertThat(reply.status()).as(reply.text()).isEqualTo(400);
    assertThat(reply.text()).contains("its key name has 4000 bytes");
  }

  @Test
  void exportByQueryNeedsNoTemporaryTable() {
    RunningServer.Reply reply = server.get("api/v1/export?dimensions=tract");
    assertThat(reply.status()).as(reply.text()).isEqualTo(200);
    assertThat(reply.text())
        .contains("element: skymap", "element: tract")
        .doesNotContain("instrument");
  }

  @Test
  void administratorsTimeLimitIsNotBlamedOnTheImport() throws SQLException {
    String reconnect =
        "; SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = 'keeper'";
    database.sql("ALTER ROLE keeper SET statement_timeout = '3s'; COMMIT" + reconnect);
    try (Connection other = DriverManager.getConnection(url(database.port()), "keeper", PASSWORD);
        Statement lock = other.createStatement()) {
      other.setAutoCommit(false);
      lock.execute("LOCK armillary.visit_system");
      String export =
          """
          {description: Butler Data Repository Export, version: 1.0.2, universe_version: 8, universe_namespace: daf_butler,
           data: [{type: dimension, element: visit_system, records: [{instrument: Cam, id: 1}]}]}""";
      AtomicReference<RunningServer.Reply> reply = new AtomicReference<>();
      Product.await(
          "a new connection meets the limit",
          () ->
              reply
                  .updateAndGet(earlier -> server.post("api/v1/import", export))
                  .text()
                  .contains("statement timeout"));
      assertThat(reply.get().status()).as(reply.get().text()).isEqualTo(503);
    } finally {
      database.sql("ALTER ROLE keeper RESET statement_timeout; COMMIT" + reconnect);
      // A pool lends a connection untested for a second after its last test.
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(2));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"session", "transaction"})
  void nodeBehindPgBouncerWritesAndHearsOfOthersCommits(String mode) throws IOException {
    try (PgBouncer pooler = new PgBouncer(database.port(), mode, "keeper", PASSWORD);
        RunningServer node = RunningServer.start(LOGIN, "--db", url(pooler.port()))) {
      assertRacingUpdatesSucceed(node);
      for (int most = 1; most < 4; most++) {
        int expected = most;
        server
            .post(
                "api/v1/records/instrument/sync?update=true",
                "{\"name\": \"Cam\", \"detector_max\": " + most + "}")
            .json();
        Product.await(
            "the node has it",
            () ->
                node.post("api/v1/records/instrument/fetch", "[{\"instrument\": \"Cam\"}]")
                        .json()
                        .at("/rows/0/detector_max")
                        .asInt()
                    == expected);
      }
      assertThat(count(node, "{`records`:`tract`,`where`:`region OVERLAPS POINT(10.5, 20.5)`}"))
          .isOne();
    }
  }
}

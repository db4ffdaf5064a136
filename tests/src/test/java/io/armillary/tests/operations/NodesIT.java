package io.armillary.tests.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Two nodes that start at once on an empty PostGIS database. The second reads from a streaming
 * replica, and a third has only that.
 */
@Tag("system")
class NodesIT {
  private static SystemPostgres primary;
  private static SystemPostgres replica;
  private static RunningServer first;
  private static RunningServer second;
  private static RunningServer standby;

  @BeforeAll
  static void start() throws IOException {
    primary = SystemPostgres.create();
    replica = primary.replica();
    first =
        RunningServer.launch(
            Product.temporaryFolder(), primary.environment(), "--db", primary.login().url());
    second =
        RunningServer.launch(
            Product.temporaryFolder(),
            primary.environment(),
            "--db",
            primary.login().url(),
            "--read-db",
            replica.login().url());
    first.awaitReady();
    second.awaitReady();
    Product.await(
        "the replica has the registry",
        () -> !replica.sql("SELECT to_regclass('armillary.visit')").isEmpty());
    standby =
        RunningServer.start(replica.environment(), "--db", replica.login().url(), "--read-only");
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {first, second, standby, replica, primary}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  void nodesThatStartTogetherShareOneSoundSchema() {
    assertThat(
            primary.sql(
                "SELECT string_agg(schemaname, ',') FROM pg_tables WHERE tablename = 'visit'"))
        .isEqualTo("armillary");
    for (RunningServer node : List.of(first, second)) {
      assertThat(node.get("api/v1/check").json().get("problems")).isEmpty();
    }
  }

  @Test
  void sixteenRacingWritersInsertAndAnnounceEachRecordOnce() throws Exception {
    long before = announced();
    ExecutorService pool = Executors.newFixedThreadPool(16);
    long inserted = 0;
    try {
      for (Future<Long> writer :
          pool.invokeAll(
              IntStream.range(0, 16)
                  .mapToObj(
                      i ->
                          new RacingWriter(
                              i % 2 == 0 ? first : second, new Random(31L * i * i + 7)))
                  .toList())) {
        inserted += writer.get();
      }
    } finally {
      pool.shutdownNow();
    }
    assertThat(inserted).isEqualTo(RacingWriter.RECORDS);
    assertThat(announced() - before).isEqualTo(RacingWriter.RECORDS);
    assertThat(count(first, "visit", "GLOB(instrument, 'Race*')"))
        .isEqualTo(RacingWriter.INSTRUMENTS * RacingWriter.VISITS);
  }

  @Test
  void commitOnOneNodeClearsTheOthersCache() {
    write(first, "Shared", 1);
    for (int version = 2; version < 6; version++) {
      RunningServer writer = version % 2 == 0 ? first : second;
      RunningServer reader = version % 2 == 0 ? second : first;
      awaitCached(reader, "Shared", version - 1);
      write(writer, "Shared", version);
      awaitCached(reader, "Shared", version);
    }
  }

  @Test
  void nodeThatLostItsConnectionClearsItsOwnCache() {
    write(first, "Missed", 1);
    awaitCached(first, "Missed", 1);
    // No node announces this change, so it stands for one whose notice was missed.
    primary.sql(
        "SET session_replication_role = replica; UPDATE armillary.instrument SET detector_max = 2 WHERE name = 'Missed'");
    primary.sql(
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()");
    awaitCached(first, "Missed", 2);
    awaitService();
  }

  @Test
  void replicaAnswersFromPartitionsThatAreMadeAsVisitsArrive() {
    write(first, "Parted", 1);
    first.post("api/v1/records/physical_filter", "instrument,name,band\nParted,f,r").json();
    first.post("api/v1/records/day_obs", "instrument,id\nParted,1").json();
    first.post("api/v1/records/detector", "instrument,id\nParted,0").json();
    for (long visit = 1; visit <= 3; visit++) {
      if (visit == 2) {
        assertThat(first.run("partition", "visit_detector_region", "--width", "1000000").out())
            .contains("partitioned by visit");
      }
      second
          .post(
              "api/v1/records/visit",
              "instrument,id,physical_filter,day_obs\nParted," + visit + "000000,f,1")
          .json();
      second
          .post(
              "api/v1/records/visit_detector_region",
              "instrument,visit,detector,region\nParted," + visit + "000000,0,CIRCLE 5 5 1")
          .json();
    }
    Product.await(
        "the replica has them",
        () -> count(second, "visit_detector_region", "instrument = 'Parted'") == 3);
    assertThat(
            count(
                second,
                "visit_detector_region",
                "instrument = 'Parted' AND visit_detector_region.region OVERLAPS POINT(5, 5)"))
        .isEqualTo(3);
    assertThat(
            replica.sql(
                "SELECT count(DISTINCT tableoid) FROM armillary.visit_detector_region WHERE instrument = 'Parted'"))
        .isEqualTo("3");
    assertThat(second.get("api/v1/check").json().get("problems")).isEmpty();
  }

  @Test
  void queriesGoToTheReplicaAndWritesToThePrimary() {
    replica.sql("SELECT pg_wal_replay_pause()");
    try {
      Product.await(
          "replay is paused",
          () -> replica.sql("SELECT pg_get_wal_replay_pause_state()").equals("paused"));
      assertThat(write(second, "Lagging", 1)).isEqualTo("inserted");
      second.post("api/v1/records/day_obs", "[{\"instrument\": \"Lagging\", \"id\": 1}]").json();
      assertThat(write(second, "Lagging", 1)).isEqualTo("unchanged");
      Product.await(
          "the first node has it", () -> count(first, "day_obs", "instrument = 'Lagging'") == 1);
      assertThat(count(second, "day_obs", "instrument = 'Lagging'")).isZero();
    } finally {
      replica.sql("SELECT pg_wal_replay_resume()");
    }
    Product.await(
        "the replica has it", () -> count(second, "day_obs", "instrument = 'Lagging'") == 1);
  }

  @Test
  void readOnlyNodeOnAStandbyExportsByQueryFollowsCommitsAndKeepsItsConnections() {
    write(first, "Standby", 1);

    awaitCached(standby, "Standby", 1);
    assertThat(standby.get("api/v1/export?dimensions=instrument&where=instrument='Standby'").text())
        .contains("Standby");
    for (int version = 2; version < 5; version++) {
      write(first, "Standby", version);
      awaitCached(standby, "Standby", version);
    }
    assertThat(standby.get("tap/sync?FORMAT=csv&QUERY=SELECT+name+FROM+registry.instrument").text())
        .contains("Standby");
    RunningServer.Reply job = standby.post("tap/async", "");
    assertThat(job.status()).isEqualTo(403);
    assertThat(job.text()).contains("the standby as --read-db");
    assertThat(standby.log()).doesNotContain("Caches are off");
  }

  @Test
  void feedGivesALateCommitOnceOnEveryNodeAndOnAStandby() throws SQLException {
    try (Connection blocker = primary.login().connect();
        Statement sql = blocker.createStatement()) {
      String start = first.get("api/v1/changes").json().get("next").asText();
      // The import has written its instrument by the time that it waits for this lock.
      blocker.setAutoCommit(false);
      sql.execute("LOCK armillary.day_obs IN SHARE MODE");
      CompletableFuture<RunningServer.Reply> late =
          CompletableFuture.supplyAsync(
              () ->
                  first.post(
                      "api/v1/import",
                      "{universe_version: 8, data: [{type: dimension, element: instrument, records: [{name: Late}]}, {type: dimension, element: day_obs, records: [{instrument: Late, id: 1}]}]}"));
      Product.await(
          "the import waits",
          () -> !primary.sql("SELECT count(*) FROM pg_locks WHERE NOT granted").equals("0"));
      write(second, "Early", 1);
      List<RunningServer> nodes = List.of(first, second, standby);
      List<String> cursors =
          nodes.stream().map(node -> expectChanges(node, start, "Early")).toList();
      blocker.commit();
      late.join().json();
      for (int i = 0; i < nodes.size(); i++) {
        expectChanges(nodes.get((i + 1) % nodes.size()), cursors.get(i), "Late", "Late");
      }
    }
  }

  /**
   * Waits for the changes after a cursor, checks their instruments, and returns the next cursor.
   */
  private static String expectChanges(RunningServer node, String cursor, String... instruments) {
    String route = "api/v1/changes?wait=60&after=" + cursor;
    Product.await("the node has reached the cursor", () -> node.get(route).status() != 503);
    JsonNode page = node.get(route).json();
    assertThat(page.findValuesAsText("instrument")).containsExactly(instruments);
    return page.get("next").asText();
  }

  @Test
  void jobsOfOneNodeAreFetchedFromAnotherAlsoAfterItIsKilled() throws SQLException {
    write(first, "Jobs", 1);
    first.post("api/v1/records/group", "instrument,name\nJobs,kept").json();
    String query = "SELECT name FROM registry.\"group\" WHERE instrument = 'Jobs'";
    Product.await("the replica has it", () -> count(second, "group", "instrument = 'Jobs'") == 1);
    String url = primary.login().url();
    try (RunningServer doomed =
            RunningServer.start(
                primary.environment(),
                "--db",
                url + (url.contains("?") ? "&" : "?") + "ApplicationName=doomed");
        Connection blocker = primary.login().connect();
        Statement sql = blocker.createStatement()) {
      String done = submit(doomed, query);
      assertThat(result(second, done)).containsExactly("name", "kept");

      blocker.setAutoCommit(false);
      sql.execute("LOCK armillary.\"group\"");
      // Now and then another node takes a job first.
      String unfinished;
      do {
        String job = submit(doomed, query);
        Product.await("the job runs", () -> first.get(job + "/phase").text().equals("EXECUTING"));
        unfinished = job;
      } while (!waitsForLock("doomed"));
      Processes.killWithChildren(doomed.process().toHandle());
      doomed.process().onExit().join();
      blocker.commit();

      assertThat(result(second, done)).containsExactly("name", "kept");
      assertThat(result(first, unfinished)).containsExactly("name", "kept");
      assertThat(
              primary.sql(
                  "SELECT attempt FROM armillary.armillary_job WHERE 'tap/async/' || id = '"
                      + unfinished
                      + "'"))
          .isEqualTo("2");
    }
  }

  private static boolean waitsForLock(String application) {
    primary.sql("SELECT pg_sleep(2)");
    return !primary
        .sql(
            "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND application_name = '"
                + application
                + "'")
        .equals("0");
  }

  /** Starts a job, and returns its path, which any node serves. */
  private static String submit(RunningServer node, String query) {
    RunningServer.Reply reply =
        node.post("tap/async", "PHASE=RUN&FORMAT=csv&QUERY=" + URLEncoder.encode(query, UTF_8));
    return node.uri()
        .relativize(URI.create(reply.headers().firstValue("Location").orElseThrow()))
        .toString();
  }

  private static List<String> result(RunningServer node, String job) {
    Product.await(
        "the job has ended", () -> node.get(job + "?WAIT=5").text().contains("<uws:endTime>"));
    return node.get(job + "/results/result").text().lines().toList();
  }

  @Test
  void requestsGet503WhileTheDatabaseIsAway() throws IOException {
    primary.close();
    try {
      for (RunningServer.Reply reply :
          List.of(
              first.get("api/v1/query?records=tract"),
              first.post("api/v1/records/instrument", "[{\"name\": \"Away\"}]"))) {
        assertThat(reply.status()).as(reply.text()).isEqualTo(503);
        assertThat(reply.headers().firstValue("Retry-After")).isPresent();
      }
      for (String route : List.of("tap/async", "tap/sync?QUERY=SELECT+id+FROM+registry.tract")) {
        RunningServer.Reply reply = first.get(route);
        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.text()).contains("<VOTABLE", "value=\"ERROR\"");
      }
      assertThat(first.get("tap/availability").text()).contains(">false<");
      assertThat(first.get("health/ready").status()).isEqualTo(503);
      assertThat(first.get("health/live").status()).isEqualTo(200);
    } finally {
      primary.start();
      awaitService();
    }
    assertThat(write(first, "Away", 1)).isEqualTo("inserted");
  }

  private static void awaitService() {
    for (RunningServer node : List.of(first, second)) {
      Product.await("the node is ready", () -> node.get("health/ready").status() == 200);
    }
  }

  private static String write(RunningServer node, String instrument, int detectors) {
    return node.post(
            "api/v1/records/instrument/sync?update=true",
            "{\"name\": \"" + instrument + "\", \"detector_max\": " + detectors + "}")
        .json()
        .get("outcome")
        .asText();
  }

  /** Waits until a node gives a value, and gives it from its cache. */
  private static void awaitCached(RunningServer node, String instrument, int detectors) {
    Product.await(
        "the cache has " + detectors,
        () -> {
          long hits = node.metric("armillary_cache_hits_total");
          RunningServer.Reply reply =
              node.post(
                  "api/v1/records/instrument/fetch", "[{\"instrument\": \"" + instrument + "\"}]");
          return reply.status() == 200
              && reply.json().at("/rows/0/detector_max").asInt() == detectors
              && node.metric("armillary_cache_hits_total") > hits;
        });
  }

  private static long count(RunningServer node, String element, String where) {
    return node.post(
            "api/v1/query/count",
            "{\"records\": \"" + element + "\", \"where\": \"" + where + "\"}")
        .json()
        .get("count")
        .asLong();
  }

  private static long announced() {
    return first.metric("armillary_records_inserted_total")
        + second.metric("armillary_records_inserted_total");
  }
}

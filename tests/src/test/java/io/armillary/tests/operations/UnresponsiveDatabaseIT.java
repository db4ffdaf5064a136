package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Futures;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.Relay;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A database that is slow behind a lock, or silent behind a failed network. */
@Tag("system")
class UnresponsiveDatabaseIT {
  private static final int SLOTS = 32;
  private static final String QUERY = "api/v1/query?records=tract";
  private static final ExecutorService CLIENTS = Executors.newCachedThreadPool();
  private static SystemPostgres database;
  private static Relay relay;
  private static RunningServer server;

  @BeforeAll
  static void start() throws IOException {
    database = SystemPostgres.create();
    relay = new Relay(database.port());
    server =
        RunningServer.start(
            database.environment(),
            "--db",
            "jdbc:postgresql://127.0.0.1:" + relay.port() + "/postgres");
  }

  @AfterAll
  static void stop() throws IOException {
    CLIENTS.shutdownNow();
    relay.close();
    server.close();
    database.close();
  }

  private static List<Future<RunningServer.Reply>> send(
      int count, Callable<RunningServer.Reply> call) {
    return Stream.generate(() -> CLIENTS.submit(call)).limit(count).toList();
  }

  /** Runs a check while every slot is taken by a request that waits for a lock. */
  private static void whileAllWait(Callable<RunningServer.Reply> call, Runnable check)
      throws Exception {
    List<Future<RunningServer.Reply>> waiting;
    try (Connection other = database.login().connect();
        Statement lock = other.createStatement()) {
      other.setAutoCommit(false);
      lock.execute("LOCK armillary.tract");
      waiting = send(SLOTS, call);
      Product.await(
          "each has a connection",
          () -> {
            assertThat(server.get("health/ready").status()).as("readiness").isEqualTo(200);
            return database
                .sql(
                    "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND backend_type = 'client backend'")
                .equals("" + SLOTS);
          });
      check.run();
    }
    for (Future<RunningServer.Reply> reply : waiting) {
      assertThat(reply.get().json().get("rows")).isEmpty();
    }
  }

  @Test
  void requestsThatWaitForALockLeaveTheNodeReadyAndWritable() throws Exception {
    Runnable healthy =
        () -> {
          assertThat(server.get("health/ready").status()).isEqualTo(200);
          server.post("api/v1/records/instrument/sync", "{\"name\": \"Cam\"}").json();
        };
    whileAllWait(() -> server.get(QUERY), healthy);
    whileAllWait(
        () -> server.post("api/v1/records/tract/fetch", "[{\"skymap\": \"m\", \"tract\": 1}]"),
        healthy);
  }

  @Test
  void silenceEndsEveryWaitAndTheNodeRecoversOnNewConnections() throws Exception {
    send(8, () -> server.get(QUERY)).forEach(reply -> Futures.getUnchecked(reply).json());
    server.post("api/v1/records/instrument/sync", "{\"name\": \"Before\"}").json();
    relay.silence();
    try {
      // More than the pool has open, so that some must log in.
      List<Future<RunningServer.Reply>> queries = send(24, () -> server.get(QUERY));
      Future<RunningServer.Reply> write =
          CLIENTS.submit(() -> server.post("api/v1/records/instrument", "name\nDuring"));
      assertThat(CLIENTS.submit(() -> server.get("health/ready")).get(1, TimeUnit.MINUTES).status())
          .isEqualTo(503);
      assertThat(write.get(1, TimeUnit.MINUTES).status()).isEqualTo(503);
      for (Future<RunningServer.Reply> query : queries) {
        try {
          assertThat(query.get(1, TimeUnit.MINUTES).status()).isEqualTo(503);
        } catch (ExecutionException e) {
          // An answer that had sent a keep-alive can only fail its transfer.
          assertThat(e).hasCauseInstanceOf(UncheckedIOException.class);
        }
      }
      assertThat(server.get("metrics").text())
          .containsPattern("armillary_queries_running 0(\\.0)?\n");
    } finally {
      relay.acceptNew();
    }
    Product.await("the node is ready", () -> server.get("health/ready").status() == 200);
    assertThat(
            server.post("api/v1/records/instrument", "name\nDuring").json().get("inserted").asInt())
        .isOne();
    send(8, () -> server.get(QUERY)).forEach(reply -> Futures.getUnchecked(reply).json());
  }
}

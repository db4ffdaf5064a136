package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.cli.database.Login;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** One registry, which is killed in several ways while it is written to. */
@Tag("system")
@TestMethodOrder(MethodOrderer.MethodName.class)
class CrashIT {
  private static final int CRASHES = Integer.getInteger("armillary.crashes", 2);
  private static final Ledger LEDGER = new Ledger();
  private static final ExecutorService WRITERS = Executors.newCachedThreadPool();
  private static RunningServer server;
  private final Set<Integer> statuses = ConcurrentHashMap.newKeySet();
  private volatile boolean writing;

  @BeforeAll
  static void start() {
    server = RunningServer.start();
    LEDGER.begin(server);
  }

  @AfterAll
  static void stop() {
    server.close();
    WRITERS.shutdownNow();
    System.out.println("Crashes: " + LEDGER);
  }

  @Test
  void databaseThatIsKilledGives503UntilItIsBack() throws Exception {
    List<Future<?>> writers = write();
    Processes.killWithChildren(Processes.database(server.data()));
    Product.await("the database is back", () -> server.log().contains("is running again"));
    Product.await("a write succeeds", () -> LEDGER.sync(server).status() == 200);
    finish(writers);
    assertThat(statuses).containsExactlyInAnyOrder(200, 503);
    LEDGER.verify(server);
  }

  @Test
  void killingServerAndDatabaseLosesNoAcknowledgedWrite() throws Exception {
    Random random = new Random(8);
    for (int crash = 0; crash < CRASHES; crash++) {
      List<Future<?>> writers = write();
      ProcessHandle database = Processes.database(server.data());
      Thread.sleep(random.nextInt(1500));
      (crash % 2 == 0 ? Processes.micro(server) : server.process().toHandle()).destroyForcibly();
      Thread.sleep(crash % 2 == 0 ? random.nextInt(200) : 0);
      Processes.killWithChildren(database);
      finish(writers);
      restart();
    }
  }

  @Test
  void launcherThatIsKilledLeavesNothingInTheWay() throws Exception {
    List<Future<?>> writers = write();
    List<ProcessHandle> children = server.process().children().toList();
    server.process().toHandle().destroyForcibly();
    finish(writers);
    restart();
    // A zombie has no command.
    assertThat(children).hasSize(2).allMatch(child -> child.info().command().isEmpty());
  }

  @Test
  void registryRestoredFromABackupHasEveryRecordAndCheckSeesDamage() throws Exception {
    LEDGER.load(server).json();
    String file = Product.temporaryFolder().resolve("backup.zip").toString();
    Path data = Product.temporaryFolder();
    assertThat(Product.run("backup", file, "--data", server.data().toString()).err()).isEmpty();
    assertThat(Product.run("restore", file, "--data", data.toString()).err()).isEmpty();
    try (RunningServer restored = RunningServer.launch(data, Map.of()).awaitReady()) {
      LEDGER.verify(restored);
      assertThat(restored.run("check").code()).isZero();

      String port = Files.readAllLines(data.resolve("database/postmaster.pid")).get(3);
      Login login =
          new Login(
              "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
              "armillary",
              Files.readString(data.resolve("database.password")).strip());
      try (Connection connection = login.connect();
          Statement sql = connection.createStatement()) {
        sql.execute(
            "SET session_replication_role = replica; DELETE FROM armillary.detector WHERE id = 7");
      }
      Product.Result damaged = restored.run("check");
      assertThat(damaged.code()).isEqualTo(1);
      assertThat(damaged.out()).contains("visit_detector_region", "detector");
    }
  }

  private static void restart() throws InterruptedException {
    server.process().waitFor();
    server =
        RunningServer.launch(server.data(), Map.of(), "--port", "" + server.uri().getPort())
            .awaitReady();
    LEDGER.verify(server);
  }

  /**
   * Starts two loaders and a syncer, once the server has shown that it takes both kinds of write.
   */
  private List<Future<?>> write() {
    LEDGER.load(server).json();
    LEDGER.sync(server).json();
    writing = true;
    return List.of(
        WRITERS.submit(() -> repeat(LEDGER::load)),
        WRITERS.submit(() -> repeat(LEDGER::load)),
        WRITERS.submit(() -> repeat(LEDGER::sync)));
  }

  private void repeat(Function<RunningServer, RunningServer.Reply> write) {
    try {
      while (writing) {
        statuses.add(write.apply(server).status());
      }
    } catch (UncheckedIOException expected) {
      // The server is gone.
    }
  }

  private void finish(List<Future<?>> writers) throws InterruptedException, ExecutionException {
    writing = false;
    for (Future<?> writer : writers) {
      writer.get();
    }
  }
}

package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.operations.Ledger;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * One registry goes through every phase, and is audited after each. {@code -Darmillary.soak}
 * chooses the short, middle or long form, and {@code -Darmillary.seed} other moments and questions.
 */
@Tag("system")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SoakIT {
  private static final Sizes SIZES = Sizes.chosen();
  private static final long SEED = Long.getLong("armillary.seed", 1);
  private static final Ledger LEDGER = new Ledger();
  private static Sandbox sandbox;
  private static Site site;
  private static FeedAudit feed;
  private static SkyOracle oracle;
  private static ResourceUse atStart;

  @BeforeAll
  static void start() throws IOException {
    // A client must give up an idle connection before its server does.
    System.setProperty("jdk.httpclient.keepalive.timeout", "60");
    sandbox = new Sandbox();
    site = new Site(sandbox, SIZES, Product.temporaryFolder().resolve("data"));
    RunningServer server = site.server().awaitReady();
    feed = new FeedAudit(server);
    oracle = new SkyOracle(LEDGER, feed);
    LEDGER.begin(server);
    LEDGER.load(server::post, Questions.FIRST_VISITS).json();
    LEDGER.sync(server).json();
    // What the first use of each route loads is no leak.
    Phase warming = phase("warming");
    Questions questions = warming.questions(warming.client());
    for (int i = 0; i < 20; i++) {
      questions.any(warming.random());
    }
    questions.upload(warming.random());
    warming.tally().assertNoFault();
    atStart = ResourceUse.of(site);
    System.out.println("Soak: seed " + SEED + ", " + SIZES + "\nSoak:   at the start " + atStart);
  }

  @AfterAll
  static void stop() {
    try (Sandbox unused = sandbox) {
      site.close();
      Product.await("SIGTERM has ended every process", () -> sandbox.processes().isEmpty());
    }
  }

  @Test
  @Order(1)
  void racingWritersInsertEachRecordOnceAndLoseNoUpdate() {
    run("racing writers", phase -> new Race(phase).run());
  }

  @Test
  @Order(2)
  void readersGetRightAnswersDuringALoad() {
    run("readers during a load", phase -> new ReadersDuringALoad(phase).run());
  }

  @Test
  @Order(3)
  void requestsPastALimitOnWaitingLeaveTheServerAnswering() {
    run(
        "limits on waiting",
        phase -> {
          WaitingLimits limits = new WaitingLimits(phase);
          phase.tally().attempt(limits::writes);
          phase.tally().attempt(limits::jobs);
          if (SIZES.patient()) {
            phase.tally().attempt(limits::feedReaders);
            limits.stalledClient();
          }
        });
  }

  @Test
  @Order(4)
  void fullSpoolDiskRefusesOnlyWhatNeedsIt() {
    run("full spool disk", phase -> new FullDisks(phase).spool());
  }

  @Test
  @Order(5)
  void killsOfTheDatabaseLoseNothing() {
    run("kills of the database", phase -> new Kills(phase).ofTheDatabase());
  }

  @Test
  @Order(6)
  void killsOfServerAndLauncherLoseNothing() {
    run("kills of server and launcher", phase -> new Kills(phase).ofTheServer());
  }

  /** One more server serves three ends, since its start is the dearest part. */
  @Test
  @Order(7)
  void restoredBackupIsWholeOutlastsAFullDiskAndShowsDamage() throws IOException, SQLException {
    String script = Product.script().toString();
    String backup = Product.temporaryFolder().resolve("backup.zip").toString();
    sandbox.run(script, "backup", backup, "--data", site.data().toString());
    site.close();
    Path disk = Product.temporaryFolder();
    try (ZipFile zip = new ZipFile(backup)) {
      sandbox.mount(disk, 200 + (zip.stream().mapToLong(ZipEntry::getSize).sum() >> 20));
    }
    sandbox.run(script, "restore", backup, "--data", disk.resolve("data").toString());
    site = new Site(sandbox, SIZES, disk.resolve("data"));
    RunningServer server = site.server().awaitReady();
    run("full disk of a restored database", phase -> new FullDisks(phase).database(disk));

    try (Connection connection = site.connect();
        Statement sql = connection.createStatement()) {
      sql.execute(
          "SET session_replication_role = replica; DELETE FROM armillary.detector WHERE id = 7");
    }
    Product.Result damaged = server.run("check");
    assertThat(damaged.code()).isEqualTo(1);
    assertThat(damaged.out()).contains("visit_detector_region", "detector");
  }

  private static Phase phase(String name) {
    return new Phase(
        site, SIZES, LEDGER, feed, oracle, new Random(31 * SEED + name.hashCode()), new Tally());
  }

  private static void run(String name, ThrowingConsumer<Phase> work) {
    Phase phase = phase(name);
    Tally tally = phase.tally();
    long began = System.nanoTime();
    tally.attempt(() -> work.accept(phase));
    System.out.println(
        "Soak: "
            + name
            + ", "
            + Duration.ofNanos(System.nanoTime() - began).toSeconds()
            + " s. "
            + tally);
    tally.attempt(() -> LEDGER.verify(site.server()));
    tally.attempt(() -> feed.verify(phase.client()));
    System.out.println("Soak:   so far " + LEDGER + ", and " + feed);
    tally.attempt(SoakIT::awaitRest);
    tally.assertNoFault();
  }

  private static void awaitRest() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(SIZES.patient() ? 5 : 1).toNanos();
    ResourceUse now = ResourceUse.of(site);
    while (!now.excessOver(atStart, SIZES.patient()).isEmpty()
        && System.nanoTime() - deadline < 0) {
      Thread.sleep(SIZES.patient() ? 15_000 : 2000);
      now = ResourceUse.of(site);
    }
    System.out.println("Soak:   at rest " + now);
    assertThat(now.excessOver(atStart, SIZES.patient()))
        .as("what the server has not given back")
        .isEmpty();
  }
}

package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.tests.operations.Ledger;
import io.armillary.tests.operations.Processes;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import io.armillary.tests.soak.StrictClient.Mishap;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Sends SIGKILL to the parts of a site, at seeded moments under writers, queries and the feed's
 * reader.
 */
final class Kills {
  private static final int VISITS_OF_A_LOAD = 2;
  private static final String LOADED = "loads acknowledged";
  private static final String ANSWERED = "right cones";
  private final Phase phase;
  private final Site site;
  private final Random random;

  Kills(Phase phase) {
    this.phase = phase;
    this.site = phase.site();
    this.random = phase.random();
  }

  /** Kills the database, which the launcher must start again while the server goes on. */
  void ofTheDatabase() {
    try (Crowd unused = work(phase.client(Mishap.BUSY_OR_AWAY, Mishap.CUT_ANSWER))) {
      for (int kill = 0; kill < phase.sizes().databaseKills(); kill++) {
        // Four ways in turn, and then a second kill before the database is back.
        if (kill % 5 == 4) {
          killRecovery();
          continue;
        }
        awaitMoment();
        ProcessHandle postmaster = child("postgres");
        List<ProcessHandle> workers = postmaster.children().toList();
        switch (kill % 5) {
          case 0 -> kill("the postmaster alone", postmaster);
          case 1 -> kill("a backend", backend(postmaster));
          default -> {
            Processes.killWithChildren(postmaster);
            phase.tally().count("kills of the whole database");
          }
        }
        // Until they have gone, an answer does not show that the database is back.
        Product.await(
            "the database's workers have ended",
            () -> workers.stream().allMatch(worker -> Sandbox.title(worker).isEmpty()));
      }
      awaitMoment();
    }
  }

  /** Kills the server's Java and the launcher in turn, and does a supervisor's part. */
  void ofTheServer() throws InterruptedException {
    try (Crowd unused =
        work(phase.client(Mishap.BUSY_OR_AWAY, Mishap.CUT_ANSWER, Mishap.NO_ANSWER))) {
      int startMillis = 10_000;
      for (int round = 0; round < phase.sizes().serverKills(); round++) {
        awaitMoment();
        killServer(round % 2 == 0, "");
        if (round % 2 == 0) {
          Thread.sleep(random.nextInt(startMillis));
          killServer(round % 4 == 2, " during a start");
        }
        long began = System.nanoTime();
        if (round % 8 == 3) {
          Thread.sleep(random.nextInt(startMillis));
          killDatabaseDuringStart();
        } else {
          site.server().awaitReady();
          startMillis = (int) (Duration.ofNanos(System.nanoTime() - began).toMillis() * 9 / 10);
        }
      }
      awaitMoment();
    }
  }

  private void killServer(boolean java, String when) throws InterruptedException {
    Process launcher = site.server().process();
    kill(
        (java ? "the server's Java" : "the launcher") + when,
        java ? child("java") : launcher.toHandle());
    assertThat(launcher.waitFor(2, TimeUnit.MINUTES)).as("the launcher has ended").isTrue();
    if (java) {
      assertThat(launcher.exitValue()).as(site.server().log()).isEqualTo(1);
    }
    site.launch();
  }

  /** The start may go on or fail, but it may neither hang nor leave a server that does not work. */
  private void killDatabaseDuringStart() {
    Processes.killWithChildren(child("postgres"));
    phase.tally().count("kills of the database during a start");
    RunningServer starting = site.server();
    try {
      starting.awaitReady();
    } catch (AssertionError failed) {
      assertThat(starting.process().isAlive()).as(failed.getMessage()).isFalse();
      assertThat(starting.process().exitValue()).as(starting.log()).isEqualTo(1);
      phase.tally().count("starts that failed for want of the database");
      site.launch();
      site.server().awaitReady();
    }
  }

  /**
   * Kills the process that replays the log, or its postmaster. A recovery may be too quick to be
   * caught.
   */
  private void killRecovery() {
    boolean replayer = random.nextBoolean();
    int loaded = phase.tally().of(LOADED) + 4;
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (phase.tally().of(LOADED) < loaded && System.nanoTime() - deadline < 0) {
      for (ProcessHandle process : site.server().process().descendants().toList()) {
        if (Sandbox.title(process).startsWith("postgres: startup")) {
          kill(
              "the database during recovery",
              replayer ? process : process.parent().orElse(process));
          Product.await("the recovery has ended", () -> Sandbox.title(process).isEmpty());
          return;
        }
      }
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
    }
    ProcessHandle postmaster = child("postgres");
    kill("the postmaster alone", postmaster);
    Product.await("the postmaster has ended", () -> !postmaster.isAlive());
  }

  private void kill(String victim, ProcessHandle process) {
    process.destroyForcibly();
    phase.tally().count("kills of " + victim);
  }

  private ProcessHandle child(String program) {
    AtomicReference<Optional<ProcessHandle>> found = new AtomicReference<>();
    Product.await(
        "the launcher runs " + program,
        () -> found.updateAndGet(last -> site.child(program)).isPresent());
    return found.get().orElseThrow();
  }

  /** Returns a process that serves a connection, and a busy one if there is any. */
  private static ProcessHandle backend(ProcessHandle postmaster) {
    List<ProcessHandle> backends =
        postmaster
            .children()
            .filter(child -> Sandbox.title(child).startsWith("postgres: armillary "))
            .toList();
    return backends.stream()
        .filter(child -> !Sandbox.title(child).strip().endsWith(" idle"))
        .findFirst()
        .orElse(backends.get(0));
  }

  /** Waits until the site has shown that it works again, and then for a seeded time. */
  private void awaitMoment() {
    Product.await(
        "a write succeeds",
        () ->
            phase.ledger().sync(phase.client(Mishap.BUSY_OR_AWAY, Mishap.NO_ANSWER)::post).status()
                == 200);
    int loaded = phase.tally().of(LOADED);
    int answered = phase.tally().of(ANSWERED);
    Product.await(
        "a load and a query succeed",
        () -> phase.tally().of(LOADED) > loaded && phase.tally().of(ANSWERED) > answered);
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(random.nextInt(1000)));
  }

  private Crowd work(StrictClient client) {
    Questions questions = phase.questions(client);
    Ledger ledger = phase.ledger();
    Crowd crowd = phase.crowd();
    crowd.repeat(
        2,
        400,
        unused -> {
          if (ledger.load(client::post, VISITS_OF_A_LOAD).status() == 200) {
            phase.tally().count(LOADED);
            return;
          }
          // Loads are too dear to be thrown at a server that is down.
          boolean down = true;
          while (down && crowd.pause(300)) {
            down = ledger.sync(client::post).status() != 200;
          }
        });
    crowd.repeat(2, 50, unused -> backOff(crowd, ledger.sync(client::post).status()));
    crowd.repeat(1, 200, own -> backOff(crowd, questions.cone(own)));
    crowd.repeat(3, 200, own -> backOff(crowd, questions.any(own)));
    // This reader is slow, so that a kill finds its answer under way.
    crowd.repeat(
        1, 3000, unused -> questions.longAnswer(false, row -> row % 4000 != 1 || crowd.pause(200)));
    phase.followFeed(crowd, client);
    return crowd;
  }

  private static void backOff(Crowd crowd, int status) {
    if (status != 200) {
      crowd.pause(400);
    }
  }
}

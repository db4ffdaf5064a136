package io.armillary.store.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchRuntimeException;

import com.google.common.io.ByteSource;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.error.NotFoundException;
import io.armillary.store.fixture.Races;
import io.armillary.store.fixture.TestDatabase;
import io.armillary.store.fixture.TestRegistry;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JobsTest {
  private static final String UNIVERSE =
      "{namespace: lab, version: 1, elements: {site: {keys: [{name: id, type: int}]}}}";
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final JobRequest EMPTY = new JobRequest(null, Map.of(), Map.of());
  private static final JobWork ECHO =
      (job, uploads, cancellation, result) -> {
        uploads.apply("file").copyTo(result);
        return job.parameters().get("type");
      };

  private final String schema = TestRegistry.newSchema();
  private final List<TestRegistry> nodes = new ArrayList<>();

  @AfterEach
  void close() {
    nodes.forEach(TestRegistry::close);
  }

  @Test
  void filesOfAnySizeComeBackWholeFromAnotherNodeAndLeaveNoOtherTrace() {
    Jobs first = node();
    Jobs second = node("read.only", "true");
    second.startRunning(ECHO);
    for (int size : new int[] {0, 1, 1 << 20, (2 << 20) + 1}) {
      byte[] bytes = new byte[size];
      new Random(size).nextBytes(bytes);
      Job job = first.create("ann", echo(bytes));
      second.run(job);
      Job done = awaitEnd(first, job);
      assertThat(done.resultType()).isEqualTo("text/é");
      assertThat(done.resultBytes()).isEqualTo(size);
      assertThat(result(first, done)).isEqualTo(bytes);
    }
    assertThat(sql("SELECT count(*) FROM {}.armillary_job_chunk WHERE file <> ''")).isEqualTo("0");
    assertThat(sql("SELECT count(*) FROM {}.armillary_change")).isEqualTo("0");
    assertThat(nodes.get(0).store.diagnostics().check()).isEmpty();
  }

  @Test
  void callersSeeOnlyTheirOwnJobsAndThoseWithNoTokenHaveNoList() {
    Jobs jobs = node();
    Job own = jobs.create("ann", EMPTY);
    Job open = jobs.create(null, EMPTY);
    assertThatThrownBy(() -> jobs.find(own.id(), "bob")).isInstanceOf(NotFoundException.class);
    assertThatThrownBy(() -> jobs.find(own.id(), null)).isInstanceOf(NotFoundException.class);
    assertThat(jobs.find(open.id(), null)).isEqualTo(open);
    assertThat(list(jobs, "ann")).containsExactly(own.id());
    assertThat(list(jobs, "bob")).isEmpty();
    assertThat(list(jobs, null)).isEmpty();
  }

  @Test
  void quotasBoundEachOwnersJobsAndBytes() {
    Jobs jobs = node("job.quota", "2", "job.quota.mb", "1");
    jobs.startRunning(ECHO);
    assertThatThrownBy(() -> jobs.create("ann", echo(new byte[2 << 20])))
        .hasMessageStartingWith("Cannot keep the job: your quota is 1 MB");
    Job large = jobs.create("ann", echo(new byte[700_000]));
    jobs.run(large);
    assertThat(awaitEnd(jobs, large).error())
        .startsWith("Cannot keep the result: your quota is 1 MB");
    assertThat(sql("SELECT count(*) FROM {}.armillary_job_chunk")).isEqualTo("0");
    jobs.create("ann", EMPTY);
    assertThatThrownBy(() -> jobs.create("ann", EMPTY))
        .hasMessageContaining("your quota is 2 jobs");
    jobs.create("bob", EMPTY);
    jobs.delete(large);
    jobs.create("ann", EMPTY);
    assertThat(list(jobs, "ann")).hasSize(2);
  }

  @Test
  void oldJobsOfCallersWithNoTokenMakeRoomForNewOnes() {
    Jobs jobs = node("job.quota", "2");
    Job oldest = jobs.create(null, EMPTY);
    Job newer = jobs.create(null, EMPTY);
    assertThatThrownBy(() -> jobs.create(null, EMPTY))
        .hasMessageContaining("share a quota of 2 jobs");
    sql("UPDATE {}.armillary_job SET created = created - interval '2 hours'");
    jobs.create(null, EMPTY);
    assertThat(jobs.find(newer.id(), null).phase()).isEqualTo(JobPhase.PENDING);
    assertThatThrownBy(() -> jobs.find(oldest.id(), null)).isInstanceOf(NotFoundException.class);
  }

  @Test
  void abortOnOneNodeStopsTheWorkOnAnother() throws InterruptedException {
    Jobs first = node();
    CountDownLatch stopped = new CountDownLatch(1);
    first.startRunning(
        (job, uploads, cancellation, result) -> {
          try {
            while (true) {
              cancellation.check();
              Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
            }
          } finally {
            stopped.countDown();
          }
        });
    Job job = start(first, EMPTY);
    node().abort(job);
    assertThat(stopped.await(30, TimeUnit.SECONDS)).isTrue();
    assertThat(first.find(job.id(), null).phase()).isEqualTo(JobPhase.ABORTED);
    assertThatThrownBy(() -> first.amend(job, now -> EMPTY))
        .hasMessageContaining("ABORTED, not PENDING");

    Job slow = start(first, EMPTY);
    meddle("UPDATE {}.armillary_job SET started = started - interval '1 day'");
    assertThat(awaitEnd(first, slow).error()).contains("longer than its execution duration");
  }

  @Test
  void nodeThatWasTakenForDeadCannotSpoilTheSecondRun() throws InterruptedException {
    Jobs jobs = node();
    CountDownLatch begun = new CountDownLatch(1);
    CountDownLatch replaced = new CountDownLatch(1);
    CompletableFuture<RuntimeException> refusal = new CompletableFuture<>();
    jobs.startRunning(
        (job, uploads, cancellation, result) -> {
          if (job.attempt() == 1) {
            result.write(new byte[1 << 20]);
            begun.countDown();
            Uninterruptibles.awaitUninterruptibly(replaced);
            refusal.complete(catchRuntimeException(() -> result.write(new byte[1 << 20])));
          } else {
            replaced.countDown();
            refusal.join();
            result.write(7);
          }
          return "any";
        });
    Job job = start(jobs, EMPTY);
    assertThat(begun.await(30, TimeUnit.SECONDS)).isTrue();
    // To a claim, this is the same as a lease that has run out, and no renewal can undo it.
    meddle("UPDATE {}.armillary_job SET phase = 'QUEUED'");
    assertThat(result(jobs, awaitEnd(jobs, job))).containsExactly(7);
    assertThat(refusal.join()).hasMessageContaining("another node has it");
  }

  @Test
  void resultThatLostAChunkInAFailoverIsNeverCompleted() {
    Jobs jobs = node();
    AtomicBoolean lost = new AtomicBoolean();
    jobs.startRunning(
        (job, uploads, cancellation, result) -> {
          if (job.attempt() == 1) {
            result.write(new byte[1 << 20]);
            meddle(
                "DELETE FROM {}.armillary_job_chunk; UPDATE {}.armillary_job SET result_bytes = 0");
            try {
              result.write(new byte[1 << 20]);
            } finally {
              lost.set(true);
            }
          }
          result.write(7);
          return "any";
        });
    Job job = start(jobs, EMPTY);
    Races.await(
        "the job has ended",
        () -> {
          if (lost.get()) {
            meddle("UPDATE {}.armillary_job SET lease = now() WHERE attempt = 1");
          }
          return jobs.find(job.id(), null).phase().isFinal();
        });
    assertThat(result(jobs, jobs.find(job.id(), null))).containsExactly(7);
  }

  @Test
  void jobWhoseNodeDiedRunsAgainOnceAndExpiredJobsAreDeleted() {
    Jobs jobs = node();
    Job once = jobs.create(null, echo(new byte[] {5}));
    Job twice = jobs.create("ann", echo(new byte[] {5}));
    sql(
        "UPDATE {}.armillary_job SET phase = 'EXECUTING', started = now(), lease = now(), attempt = CASE WHEN owner IS NULL THEN 1 ELSE 2 END");
    Job expired = jobs.create(null, echo(new byte[] {5}));
    jobs.destroyAt(expired, Instant.EPOCH);
    assertThatThrownBy(() -> jobs.find(expired.id(), null)).isInstanceOf(NotFoundException.class);
    jobs.startRunning(ECHO);
    assertThat(result(jobs, awaitEnd(jobs, once))).containsExactly(5);
    assertThat(awaitEnd(jobs, twice).error()).contains("its server stopped");
    assertThat(sql("SELECT count(*) FROM {}.armillary_job")).isEqualTo("2");
    assertThat(sql("SELECT count(*) FROM {}.armillary_job_chunk")).isEqualTo("1");
  }

  @Test
  void refusalSaysWhatTheRegistryLacksAndMigrationGivesJobsToWritersOnly() {
    Jobs old = node("schema.version", "1.0.0");
    assertThatThrownBy(() -> old.create(null, EMPTY))
        .hasMessageContaining("migrate it from schema version 1.0.0");
    String reader = TestDatabase.createUser(schema + "r");
    String writer = TestDatabase.createUser(schema + "w");
    sql(
        "GRANT USAGE ON SCHEMA {} TO {}r, {}w; GRANT SELECT ON ALL TABLES IN SCHEMA {} TO {}r, {}w; GRANT INSERT ON {}.site TO {}w");
    node();
    Job job = node("db.url", writer).create(null, EMPTY);
    assertThat(old.find(job.id(), null)).isEqualTo(job);
    assertThatThrownBy(() -> node("db.url", reader, "read.only", "true").find(job.id(), null))
        .hasMessageContaining("needs SELECT, INSERT, UPDATE and DELETE on armillary_job and");
  }

  private Jobs node(String... settings) {
    TestRegistry node = new TestRegistry(schema, UNIVERSE, settings);
    nodes.add(node);
    return node.store.jobs();
  }

  /**
   * Changes a running job. At a stricter isolation, that could clash with its node's own writes.
   */
  private void meddle(String statement) {
    sql("BEGIN ISOLATION LEVEL READ COMMITTED; " + statement + "; COMMIT");
  }

  private String sql(String statement) {
    return nodes.get(0).sql(statement);
  }

  private static JobRequest echo(byte[] bytes) {
    return new JobRequest(null, Map.of("type", "text/é"), Map.of("file", ByteSource.wrap(bytes)));
  }

  private static Job start(Jobs jobs, JobRequest request) {
    Job job = jobs.create(null, request);
    jobs.run(job);
    Job now = jobs.find(job.id(), null);
    return now.phase() == JobPhase.QUEUED ? jobs.awaitChange(now, PATIENCE) : now;
  }

  private static Job awaitEnd(Jobs jobs, Job job) {
    Job now = jobs.find(job.id(), job.owner());
    return jobs.awaitChange(jobs.awaitChange(now, PATIENCE), PATIENCE);
  }

  private static byte[] result(Jobs jobs, Job job) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    jobs.readResult(job, bytes::writeBytes);
    return bytes.toByteArray();
  }

  private static List<String> list(Jobs jobs, String caller) {
    return jobs.list(caller, EnumSet.allOf(JobPhase.class), Instant.EPOCH, 10).stream()
        .map(Job::id)
        .toList();
  }
}

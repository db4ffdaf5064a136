package io.armillary.store.job;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Takes queued jobs from the database and runs them. A node holds a job by a lease, which it renews
 * while it lives. Any node runs a job again whose lease has run out.
 */
final class JobRunner {
  private static final Logger LOG = Logger.getLogger(JobRunner.class.getName());
  private static final int MOST_RUNNING = 4;

  /** A job that may itself have brought two nodes down gets no third. */
  private static final int MOST_ATTEMPTS = 2;

  private static final Sql NEW_LEASE = Sql.of("lease = now() + interval '20 seconds'");
  private static final Duration BUSY_PAUSE = Duration.ofSeconds(1);
  private static final Duration IDLE_PAUSE = Duration.ofSeconds(5);

  private final Database database;
  private final JobTables tables;
  private final JobFiles files;
  private final JobQuota quota;
  private final int slots;
  private final Set<JobAttempt> running = ConcurrentHashMap.newKeySet();
  private final Semaphore news = new Semaphore(0);
  private final AtomicReference<CountDownLatch> nextChange =
      new AtomicReference<>(new CountDownLatch(1));

  JobRunner(Database database, JobTables tables, JobFiles files, JobQuota quota, int maxQueries) {
    this.database = database;
    this.tables = tables;
    this.files = files;
    this.quota = quota;
    this.slots = Ints.constrainToRange(maxQueries / 2, 1, MOST_RUNNING);
  }

  void start(JobWork work) {
    database.background().execute(() -> watch(work));
  }

  /** Says that this node has changed the phase of a job. */
  void wake() {
    news.release();
    announce();
  }

  /** Returns what opens when this node next changes the phase of any job. */
  CountDownLatch nextChange() {
    return requireNonNull(nextChange.get());
  }

  private void announce() {
    requireNonNull(nextChange.getAndSet(new CountDownLatch(1))).countDown();
  }

  private void watch(JobWork work) {
    try {
      while (!database.background().isShutdown()) {
        try {
          // A server's pool logs a trace for each connection that it cannot make.
          if ((!running.isEmpty() || database.answers()) && tables.areWritable()) {
            round(work);
          }
        } catch (RuntimeException | OutOfMemoryError e) {
          LOG.log(Level.FINE, "Jobs wait for the next round.", e);
        }
        if (news.tryAcquire(
            (running.isEmpty() ? IDLE_PAUSE : BUSY_PAUSE).toMillis(), TimeUnit.MILLISECONDS)) {
          news.drainPermits();
        }
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    } finally {
      running.forEach(JobAttempt::cancel);
    }
  }

  private void round(JobWork work) {
    for (JobAttempt attempt : running) {
      Sql renewal =
          Sql.of("UPDATE {} SET {} WHERE {}", tables.jobs, NEW_LEASE, attempt.isCurrent());
      if (tables.write(session -> session.execute(renewal)) == 0) {
        attempt.cancel();
      }
    }
    tables.write(this::sweep);
    while (running.size() < slots) {
      Optional<Job> job = tables.write(this::claim);
      if (job.isEmpty()) {
        return;
      }
      JobAttempt attempt = new JobAttempt(job.get(), tables, files, quota);
      running.add(attempt);
      announce();
      database.background().execute(() -> run(attempt, work));
    }
  }

  private void run(JobAttempt attempt, JobWork work) {
    try {
      attempt.run(work);
    } catch (RuntimeException e) {
      LOG.log(Level.FINE, "A job is left to its lease.", e);
    } finally {
      running.remove(attempt);
      wake();
    }
  }

  /** Deals with the jobs that are too slow, have lost their node, or have expired. */
  private long sweep(SqlSession session) {
    tables.stop(
        session,
        unlocked(
            Sql.of(
                "phase = 'EXECUTING' AND lease >= now() AND started + seconds * interval '1 second' < now()")),
        JobPhase.ABORTED,
        "Cannot finish the job: it ran for longer than its execution duration.");
    tables.stop(
        session,
        unlocked(
            Sql.of(
                "phase = 'EXECUTING' AND lease < now() AND attempt >= {}",
                Sql.number(MOST_ATTEMPTS))),
        JobPhase.ERROR,
        "Cannot finish the job: each time that it ran, its server stopped, was too busy or lost the database. Submit it again.");
    // A few at a time, so that deleting large results never delays the renewal of leases for long.
    return session.execute(
        Sql.of(
            "DELETE FROM {} WHERE id IN (SELECT id FROM {} WHERE destruction <= now() LIMIT 16 FOR UPDATE SKIP LOCKED)",
            tables.jobs,
            tables.jobs));
  }

  /** Selects jobs without waiting for a node that hangs with one of them locked. */
  private Sql unlocked(Sql condition) {
    return Sql.of(
        "id IN (SELECT id FROM {} WHERE {} FOR UPDATE SKIP LOCKED)", tables.jobs, condition);
  }

  /** Takes the oldest job that has no node, of the owner who has the fewest running. */
  private Optional<Job> claim(SqlSession session) {
    Optional<Job> job =
        session
            .list(
                Sql.of(
                    "UPDATE {} SET phase = 'EXECUTING', attempt = attempt + 1, started = now(), result_bytes = 0, {} WHERE id = (SELECT id FROM {} j WHERE ended IS NULL AND destruction > now() AND (phase = 'QUEUED' OR (phase = 'EXECUTING' AND lease < now() AND attempt < {})) ORDER BY (SELECT count(*) FROM {} WHERE ended IS NULL AND phase = 'EXECUTING' AND owner IS NOT DISTINCT FROM j.owner), created LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING {}",
                    tables.jobs,
                    NEW_LEASE,
                    tables.jobs,
                    Sql.number(MOST_ATTEMPTS),
                    tables.jobs,
                    Job.columns(true)),
                Job::read)
            .stream()
            .findFirst();
    job.filter(taken -> taken.attempt() > 1)
        .ifPresent(
            taken ->
                session.execute(
                    Sql.of(
                        "DELETE FROM {} WHERE job = {} AND file = {}",
                        tables.chunks,
                        Sql.text(taken.id()),
                        Sql.text(JobFiles.RESULT))));
    return job;
  }
}

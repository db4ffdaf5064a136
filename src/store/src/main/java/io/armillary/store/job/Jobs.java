package io.armillary.store.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Comparators;
import com.google.common.io.ByteSource;
import com.google.common.io.Closer;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.NotFoundException;
import io.armillary.core.record.RecordJson;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What callers do with their jobs. A job of a caller with no token belongs to whoever knows its id.
 * Jobs are no records, so a read-only server keeps them too, if its database lets it.
 */
public final class Jobs {
  /** How soon a waiter sees what another node has done. */
  private static final Duration POLL = Duration.ofMillis(250);

  private final JobTables tables;
  private final JobFiles files;
  private final JobQuota quota;
  private final JobRunner runner;
  private final Duration lifetime;
  private final Duration timeLimit;

  public Jobs(Database database, StoreSettings settings) {
    tables = new JobTables(database, settings.schema());
    files = new JobFiles(tables);
    quota = new JobQuota(tables, settings);
    lifetime = settings.jobLifetime();
    timeLimit = Comparators.min(settings.queryTime(), lifetime);
    runner = new JobRunner(database, tables, files, quota, settings.maxQueries());
  }

  /** Has this node run queued jobs and delete expired ones, until the store is closed. */
  public void startRunning(JobWork work) {
    runner.start(work);
  }

  /** Returns how long a job is kept, unless its owner asks for less. */
  public Duration lifetime() {
    return lifetime;
  }

  /** Returns how long a job may run, unless its owner asks for less. */
  public Duration timeLimit() {
    return timeLimit;
  }

  /**
   * Makes a pending job.
   *
   * @throws LimitExceededException if the owner's quota has no room for it
   * @throws ReadOnlyException if this server cannot keep jobs; the message says what it needs
   */
  public Job create(@Nullable String owner, JobRequest request) {
    String id = UUID.randomUUID().toString().replace("-", "");
    return tables.write(
        session -> {
          quota.admit(session, owner);
          session.execute(
              Sql.of(
                  "INSERT INTO {} (id, owner, seconds, destruction) VALUES ({}, {}, {}, now() + {} * interval '1 second')",
                  tables.jobs,
                  Sql.text(id),
                  JobTables.nullable(owner),
                  JobTables.integer(timeLimit.toSeconds()),
                  JobTables.integer(lifetime.toSeconds())));
          store(session, id, owner, request);
          return find(session, id, owner, Sql.NOTHING);
        });
  }

  /** Returns a job. Another's is as unknown as one that has expired. */
  public Job find(String id, @Nullable String caller) {
    return tables.read(session -> find(session, id, caller, Sql.NOTHING));
  }

  /** Returns a job once it has left the phase that it had, or some time has passed. */
  public Job awaitChange(Job job, Duration wait) {
    long end = System.nanoTime() + wait.toNanos();
    Job now = job;
    while (now.phase() == job.phase() && !now.phase().isFinal() && end - System.nanoTime() > 0) {
      CountDownLatch change = runner.nextChange();
      now = find(job.id(), job.owner());
      if (now.phase() == job.phase()) {
        boolean unused = Uninterruptibles.awaitUninterruptibly(change, POLL);
      }
    }
    return now;
  }

  /**
   * Returns a caller's jobs, newest first and without their parameters. A caller with no token has
   * no list.
   *
   * @param after gives only the jobs made later than this
   */
  public List<Job> list(@Nullable String caller, Set<JobPhase> phases, Instant after, long limit) {
    Sql query =
        Sql.of(
            "SELECT {} FROM {} WHERE owner = {} AND destruction > now() AND phase = ANY ({}) AND date_trunc('milliseconds', created) > {} ORDER BY created DESC LIMIT {}",
            Job.columns(false),
            tables.jobs,
            JobTables.nullable(caller),
            Sql.array(SqlType.STRING, phases.stream().map(JobPhase::name).toList()),
            time(after),
            JobTables.integer(limit));
    return tables.read(session -> session.list(query, Job::read));
  }

  /**
   * Changes what a pending job asks.
   *
   * @param change makes the new request from the job as it is
   */
  public void amend(Job job, Function<Job, JobRequest> change) {
    tables.write(
        session -> {
          store(
              session,
              job.id(),
              job.owner(),
              change.apply(lockPending(session, job, "parameters")));
          return true;
        });
  }

  /** Sets how long a pending job may run, within the server's limit, for which zero stands. */
  public void limitTime(Job job, Duration wanted) {
    Duration limit = wanted.isZero() ? timeLimit : Comparators.min(wanted, timeLimit);
    tables.write(
        session ->
            set(
                session,
                lockPending(session, job, "time limit"),
                Sql.of("seconds = {}", JobTables.integer(limit.toSeconds()))));
  }

  /** Sets when a job is deleted, which is never later than the server allows. */
  public void destroyAt(Job job, Instant wanted) {
    Instant time = Comparators.min(wanted, job.created().plus(lifetime));
    tables.write(session -> set(session, job, Sql.of("destruction = {}", time(time))));
  }

  /** Queues a job, if it is pending. */
  public void run(Job job) {
    tables.write(
        session ->
            set(
                session,
                job,
                Sql.of("phase = CASE phase WHEN 'PENDING' THEN 'QUEUED' ELSE phase END")));
    runner.wake();
  }

  /** Stops a job on whichever node runs it, unless it has ended. */
  public void abort(Job job) {
    tables.write(session -> tables.stop(session, is(job), JobPhase.ABORTED, null));
    runner.wake();
  }

  /** Stops a job, and deletes it with its files. */
  public void delete(Job job) {
    tables.write(
        session -> session.execute(Sql.of("DELETE FROM {} WHERE {}", tables.jobs, is(job))));
    runner.wake();
  }

  /** Passes on a job's result, a chunk at a time. */
  public void readResult(Job job, Consumer<byte[]> sink) {
    files.read(completed(job).id(), JobFiles.RESULT, sink);
  }

  /** Returns a copy of a job's result, which lasts until {@code scratch} closes. */
  public ByteSource copyResult(Job job, Closer scratch) {
    return files.download(completed(job).id(), JobFiles.RESULT, scratch);
  }

  private static Job completed(Job job) {
    if (job.phase() != JobPhase.COMPLETED) {
      throw new NotFoundException(
          "Cannot give the result of the job " + job.id() + ": its phase is " + job.phase() + ".");
    }
    return job;
  }

  private Job find(SqlSession session, String id, @Nullable String caller, Sql lock) {
    return session
        .list(
            Sql.of(
                "SELECT {} FROM {} WHERE id = {} AND (owner IS NULL OR owner = {}) AND destruction > now() {}",
                Job.columns(true),
                tables.jobs,
                JobTables.nullable(id),
                JobTables.nullable(caller),
                lock),
            Job::read)
        .stream()
        .findFirst()
        .orElseThrow(
            () ->
                new NotFoundException(
                    "Cannot find the job "
                        + Words.show(id)
                        + ": it has expired or been deleted, or was made with another token."));
  }

  private Job lockPending(SqlSession session, Job job, String what) {
    Job now = find(session, job.id(), job.owner(), Sql.of("FOR UPDATE"));
    if (now.phase() != JobPhase.PENDING) {
      throw new ConflictException(
          "Cannot change the "
              + what
              + " of the job "
              + job.id()
              + ": its phase is "
              + now.phase()
              + ", not PENDING.");
    }
    return now;
  }

  private void store(SqlSession session, String id, @Nullable String owner, JobRequest request) {
    session.execute(
        Sql.of(
            "UPDATE {} SET run_id = {}, parameters = {} WHERE id = {}",
            tables.jobs,
            JobTables.nullable(request.runId()),
            Sql.text(new String(RecordJson.bytes(request.parameters()), UTF_8)),
            Sql.text(id)));
    if (!request.uploads().isEmpty()) {
      files.putUploads(session, id, request.uploads());
    }
    quota.checkBytes(session, owner, "keep the job");
  }

  private long set(SqlSession session, Job job, Sql assignment) {
    return session.execute(Sql.of("UPDATE {} SET {} WHERE {}", tables.jobs, assignment, is(job)));
  }

  private static Sql is(Job job) {
    return Sql.of("id = {}", Sql.text(job.id()));
  }

  private static Sql time(Instant time) {
    return Sql.of(
        "(timestamptz 'epoch' + {} * interval '1 millisecond')",
        JobTables.integer(Comparators.max(time, Instant.EPOCH).toEpochMilli()));
  }
}

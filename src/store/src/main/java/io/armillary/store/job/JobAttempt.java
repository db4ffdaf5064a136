package io.armillary.store.job;

import com.google.common.base.Throwables;
import com.google.common.io.Closer;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.io.IOException;
import java.io.OutputStream;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * One run of a job. Each of its writes checks that the job is still its own, so a node that was
 * taken for dead cannot spoil the run that replaced its own.
 */
final class JobAttempt {
  private static final Logger LOG = Logger.getLogger(JobAttempt.class.getName());

  private final Job job;
  private final JobTables tables;
  private final JobFiles files;
  private final JobQuota quota;
  private final Cancellation cancellation = new Cancellation();
  private long resultBytes;

  JobAttempt(Job job, JobTables tables, JobFiles files, JobQuota quota) {
    this.job = job;
    this.tables = tables;
    this.files = files;
    this.quota = quota;
  }

  /**
   * Returns the condition that selects the job, for as long as this attempt has it. After a
   * failover, another may have the same number.
   */
  Sql isCurrent() {
    return Sql.of(
        "id = {} AND attempt = {} AND started = {}::timestamptz AND phase = 'EXECUTING'",
        Sql.text(job.id()),
        JobTables.integer(job.attempt()),
        Sql.text(String.valueOf(job.started())));
  }

  void cancel() {
    cancellation.cancel();
  }

  /**
   * Runs the job to its end.
   *
   * @throws UnavailableException if it was cancelled or lost the database, and so has not ended
   */
  void run(JobWork work) {
    String error;
    try (Closer scratch = Closer.create()) {
      OutputStream result = JobFiles.chunked(this::append);
      String mediaType =
          work.run(job, name -> files.download(job.id(), name, scratch), cancellation, result);
      result.close();
      complete(mediaType);
      return;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      error = explain(failure);
    }
    tables.write(session -> tables.stop(session, isCurrent(), JobPhase.ERROR, error));
  }

  private String explain(Throwable failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof UnavailableException passing) {
        throw passing;
      }
      if (cause instanceof RegistryException) {
        return String.valueOf(cause.getMessage());
      }
    }
    LOG.log(Level.WARNING, "The job " + job.id() + " failed.", failure);
    return "Cannot finish the job: the server failed. Its log has the cause.";
  }

  private void append(byte[] chunk, int number) {
    tables.write(
        session -> {
          update(
              session, Sql.of("result_bytes = result_bytes + {}", JobTables.integer(chunk.length)));
          quota.checkBytes(session, job.owner(), "keep the result");
          files.insert(session, job.id(), JobFiles.RESULT, number, chunk);
          return true;
        });
    resultBytes += chunk.length;
  }

  private void complete(String mediaType) {
    tables.write(
        session -> {
          update(
              session,
              Sql.of(
                  "phase = 'COMPLETED', ended = now(), upload_bytes = 0, result_type = {}",
                  Sql.text(mediaType)));
          return session.execute(
              Sql.of(
                  "DELETE FROM {} WHERE job = {} AND file <> {}",
                  tables.chunks,
                  Sql.text(job.id()),
                  Sql.text(JobFiles.RESULT)));
        });
  }

  /** Fails also if the database lacks a chunk that it once took, as it may after a failover. */
  private void update(SqlSession session, Sql assignments) {
    if (session.execute(
            Sql.of(
                "UPDATE {} SET {} WHERE {} AND result_bytes = {}",
                tables.jobs,
                assignments,
                isCurrent(),
                JobTables.integer(resultBytes)))
        == 0) {
      throw new UnavailableException(
          "Cannot finish the job: it has been stopped, or another node has it.");
    }
  }
}

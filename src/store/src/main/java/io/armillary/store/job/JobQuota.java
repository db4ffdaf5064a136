package io.armillary.store.job;

import io.armillary.api.error.LimitExceededException;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import org.jspecify.annotations.Nullable;

/**
 * Bounds how many jobs an owner has, and how large they are. Callers with no token are one owner.
 */
final class JobQuota {
  private static final Sql BYTES = Sql.of("octet_length(parameters) + upload_bytes + result_bytes");

  private final JobTables tables;
  private final long maxJobs;
  private final long maxBytes;

  JobQuota(JobTables tables, StoreSettings settings) {
    this.tables = tables;
    this.maxJobs = settings.maxJobs();
    this.maxBytes = settings.maxJobBytes();
  }

  /**
   * Checks that an owner may have one more job, and holds off their other requests until the
   * transaction ends.
   */
  void admit(SqlSession session, @Nullable String owner) {
    session.execute(
        Sql.of(
            "SELECT pg_advisory_xact_lock(hashtext('armillary jobs'), hashtext({}))",
            Sql.text(tables.jobs + " " + owner)));
    if (owner == null) {
      makeRoom(session);
    }
    if (total(session, owner, Sql.number(1)) >= maxJobs) {
      throw exceeded("make the job", owner, maxJobs + " jobs");
    }
  }

  /** Checks an owner's jobs, with what the transaction has added to them. */
  void checkBytes(SqlSession session, @Nullable String owner, String action) {
    if (total(session, owner, BYTES) > maxBytes) {
      throw exceeded(action, owner, (maxBytes >> 20) + " MB of queries, uploads and results");
    }
  }

  /**
   * Callers with no token cannot list their jobs to delete them. So those beyond the newest half of
   * the quota go once they have lain for an hour.
   */
  private void makeRoom(SqlSession session) {
    session.execute(
        Sql.of(
            "DELETE FROM {} WHERE phase NOT IN ('QUEUED', 'EXECUTING') AND coalesce(ended, created) < now() - interval '1 hour' AND id IN (SELECT id FROM (SELECT id, count(*) OVER newest AS jobs, sum({}) OVER newest AS bytes FROM {} WHERE owner IS NULL WINDOW newest AS (ORDER BY created DESC)) _j WHERE jobs > {} OR bytes > {})",
            tables.jobs,
            BYTES,
            tables.jobs,
            Sql.number(maxJobs / 2),
            Sql.number(maxBytes / 2)));
  }

  private long total(SqlSession session, @Nullable String owner, Sql each) {
    return session.number(
        Sql.of(
            "SELECT coalesce(sum({}), 0)::int8 FROM {} WHERE {} AND destruction > now()",
            each,
            tables.jobs,
            JobTables.ownedBy(owner)));
  }

  private static LimitExceededException exceeded(
      String action, @Nullable String owner, String quota) {
    return new LimitExceededException(
        "Cannot "
            + action
            + ": "
            + (owner == null ? "callers with no token share a quota of " : "your quota is ")
            + quota
            + ". Delete some jobs, or use a synchronous query.");
  }
}

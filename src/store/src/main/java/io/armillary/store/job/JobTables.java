package io.armillary.store.job;

import io.armillary.api.error.ReadOnlyException;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The two tables of jobs, and short transactions on them. None stays open while a query runs, since
 * a long write would hold back the readers of the log of changes.
 */
public final class JobTables {
  public static final String JOBS = "armillary_job";
  public static final String CHUNKS = "armillary_job_chunk";

  /** What this node may do with jobs. It changes with a migration, a grant or a failover. */
  private record Rights(boolean exist, boolean read, boolean write, boolean primary) {}

  final Sql jobs;
  final Sql chunks;
  private final Sql log;
  private final Database database;

  JobTables(Database database, String schema) {
    this.database = database;
    this.jobs = Sql.name(schema, JOBS);
    this.chunks = Sql.name(schema, CHUNKS);
    this.log = Sql.name(schema, ChangeLog.TABLE);
  }

  /** Reads from the primary, where a job shows as soon as it is made. */
  <T> T read(Function<SqlSession, T> work) {
    return call(false, work);
  }

  <T> T write(Function<SqlSession, T> work) {
    return call(true, work);
  }

  /** Returns whether this node can keep and run jobs. */
  boolean areWritable() {
    Rights rights = database.call(this::rights);
    return rights.write() && rights.primary();
  }

  /** Returns the condition that a job is an owner's. Callers with no token count as one. */
  static Sql ownedBy(@Nullable String owner) {
    return owner == null ? Sql.of("owner IS NULL") : Sql.of("owner = {}", Sql.text(owner));
  }

  static Sql nullable(@Nullable String text) {
    return Sql.value(SqlType.STRING, text == null ? null : text.replace('\0', '\uFFFD'));
  }

  static Sql integer(long value) {
    return Sql.value(SqlType.INT, value);
  }

  /** Ends those of some jobs that have not ended, and drops their files. */
  long stop(SqlSession session, Sql which, JobPhase phase, @Nullable String error) {
    List<String> ids =
        session.strings(
            Sql.of(
                "UPDATE {} SET phase = {}, error = {}, ended = now(), upload_bytes = 0, result_bytes = 0 WHERE ended IS NULL AND {} RETURNING id",
                jobs,
                Sql.text(phase.name()),
                nullable(error),
                which));
    if (!ids.isEmpty()) {
      // A statement of its own sees the chunk that a writer added while the update waited.
      session.execute(
          Sql.of("DELETE FROM {} WHERE job = ANY ({})", chunks, Sql.array(SqlType.STRING, ids)));
    }
    return ids.size();
  }

  private <T> T call(boolean writes, Function<SqlSession, T> work) {
    return database.call(
        session -> {
          session.useReadCommitted();
          check(session, writes);
          return work.apply(session);
        });
  }

  private Rights rights(SqlSession session) {
    return session
        .list(
            Sql.of(
                "SELECT count(t) = 2, bool_and(has_table_privilege(t, 'SELECT')), bool_and(has_table_privilege(t, 'SELECT') AND has_table_privilege(t, 'INSERT') AND has_table_privilege(t, 'UPDATE') AND has_table_privilege(t, 'DELETE')), current_setting('transaction_read_only') = 'off' FROM unnest(ARRAY[to_regclass({})::oid, to_regclass({})::oid]) t",
                Sql.text(jobs.toString()),
                Sql.text(chunks.toString())),
            row ->
                new Rights(
                    row.getBoolean(1), row.getBoolean(2), row.getBoolean(3), row.getBoolean(4)))
        .get(0);
  }

  private void check(SqlSession session, boolean writes) {
    Rights rights = rights(session);
    if (!rights.exist()) {
      // The version that has these tables is the first that has a log of changes.
      throw refusal(
          session.exists(
                  Sql.of("SELECT WHERE to_regclass({}) IS NOT NULL", Sql.text(log.toString())))
              ? "this registry lacks "
                  + JOBS
                  + " or "
                  + CHUNKS
                  + ", which its schema version has. Make a whole registry from it with armillary copy"
              : "this registry has no tables for them. Start it once as the owner of its tables, not read-only and with no schema version set, to migrate it from schema version 1.0.0");
    }
    if (writes && !rights.primary()) {
      throw refusal(
          "this server's database is a standby, or read-only. Start the server with the primary as --db and the standby as --read-db");
    }
    if (!(writes ? rights.write() : rights.read())) {
      throw refusal(
          "this server's database user needs SELECT, INSERT, UPDATE and DELETE on "
              + JOBS
              + " and "
              + CHUNKS);
    }
  }

  private static ReadOnlyException refusal(String why) {
    return new ReadOnlyException(
        "Cannot keep jobs: " + why + ". Synchronous queries need none of this.");
  }
}

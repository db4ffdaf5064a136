package io.armillary.store.change;

import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.util.List;

/**
 * The transactions that had committed to a log at some moment: all up to the newest one that is in
 * it, but for those that were still running. Ids are not given out in the order of commits.
 *
 * @param newest the greatest id of a transaction in the log, or 0
 * @param row the id of that transaction's last row
 * @param writtenAt that row's time in microseconds, which tells it from one that took its ids after
 *     the database was restored from a backup
 * @param late how much of the log is from transactions that began before the newest, and may have
 *     committed after it. A failover can lose those and keep the newest.
 * @param running the ids below {@code newest} that had not ended
 */
record LogView(long newest, long row, long writtenAt, long late, List<Long> running) {
  private static final String MICROSECONDS = "(extract(epoch FROM written_at) * 1e6)::int8";

  /** A standby's snapshot lists nothing as running, so there each id's status is asked for. */
  private static final String NOW =
      """
      SELECT xid::text::int8, id, %s, {}, CASE WHEN pg_is_in_recovery()
        THEN ARRAY(SELECT x FROM generate_series(pg_snapshot_xmin(pg_current_snapshot())::text::int8, xid::text::int8 - 1) x
          WHERE pg_xact_status(x::text::xid8) = 'in progress' ORDER BY x)
        ELSE ARRAY(SELECT x::text::int8 FROM pg_snapshot_xip(pg_current_snapshot()) x WHERE x < xid ORDER BY 1) END
      FROM (SELECT xid, id, written_at, snapshot FROM {} WHERE xid < pg_snapshot_xmax(pg_current_snapshot())
        ORDER BY xid DESC, id DESC LIMIT 1) newest"""
          .formatted(MICROSECONDS);

  /**
   * Returns what has committed. Each later statement of a read-committed session sees all of it.
   */
  static LogView now(SqlSession session, ChangeLog log) {
    return session
        .list(
            Sql.of(NOW, countLate(log, Sql.TRUE), log.table()),
            found ->
                new LogView(
                    found.getLong(1),
                    found.getLong(2),
                    found.getLong(3),
                    found.getLong(4),
                    List.of((Long[]) found.getArray(5).getArray())))
        .stream()
        .findFirst()
        .orElse(new LogView(0, 0, 0, 0, List.of()));
  }

  static Sql xid(long id) {
    return Sql.of("{}::text::xid8", Sql.value(SqlType.INT, id));
  }

  /** Selects the rows of the transactions that this lacks. */
  Sql lacks() {
    return Sql.of("(xid > {} OR xid = ANY ({}))", xid(newest), runningXids());
  }

  /** Selects the rows of the transactions that this has. */
  Sql has() {
    return Sql.of("(xid <= {} AND xid <> ALL ({}))", xid(newest), runningXids());
  }

  /**
   * Returns whether the log still has all of this view, but for what has been pruned. A restore or
   * a failover loses the last commits, and the very last is the newest or one of the late.
   */
  boolean survives(SqlSession session, ChangeLog log) {
    return newest == 0
        || session.exists(
            Sql.of(
                "SELECT FROM {} newest WHERE xid = {} AND id = {} AND "
                    + MICROSECONDS
                    + " = {} AND ({} >= {} OR EXISTS ({}))",
                log.table(),
                xid(newest),
                Sql.value(SqlType.INT, row),
                Sql.value(SqlType.INT, writtenAt),
                countLate(log, has()),
                Sql.value(SqlType.INT, late),
                prunedFrom(log, Sql.of("pg_snapshot_xmin(newest.snapshot)"))))
        || session.exists(prunedFrom(log, xid(newest)));
  }

  /** Selects the mark that pruning leaves, if it has reached a transaction. */
  static Sql prunedFrom(ChangeLog log, Sql xid) {
    return Sql.of("SELECT FROM {} WHERE kind = 'pruned' AND xid >= {}", log.table(), xid);
  }

  /** Returns the least id that this lacks. */
  long firstLacking() {
    return running.stream().min(Long::compare).orElse(newest + 1);
  }

  /** Returns whether this has every transaction that another view has. */
  boolean covers(LogView other) {
    return newest >= other.newest
        && running.stream().allMatch(id -> id > other.newest || other.running.contains(id));
  }

  /** Counts what had not committed when the row with the alias {@code newest} was written. */
  private static Sql countLate(ChangeLog log, Sql wanted) {
    return Sql.of(
        """
        ((SELECT count(*) FROM pg_snapshot_xip(newest.snapshot) x
            WHERE x < newest.xid AND EXISTS (SELECT FROM {} WHERE xid = x AND {} OFFSET 0))
          + (SELECT count(*) FROM {} WHERE xid >= pg_snapshot_xmax(newest.snapshot) AND xid < newest.xid AND {}))""",
        log.table(),
        wanted,
        log.table(),
        wanted);
  }

  private Sql runningXids() {
    return Sql.of("{}::text[]::xid8[]", Sql.array(SqlType.INT, running));
  }
}

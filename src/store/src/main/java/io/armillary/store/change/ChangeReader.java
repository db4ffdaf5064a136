package io.armillary.store.change;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Follows the log, and gives each committed transaction once.
 *
 * <p>Transactions do not commit in the order of their ids. So the reader keeps the oldest id that
 * may still be running, and the ids above it that it has given. It cannot use a snapshot's own list
 * of running transactions, since a standby leaves that empty.
 */
public final class ChangeReader {
  /** What has committed since the last look. */
  public sealed interface Commits {}

  /** The names of the elements that each transaction wrote, by its id. */
  public record Logged(SetMultimap<Long, String> elements) implements Commits {}

  /** Anything may have changed. */
  public record Unknown() implements Commits {}

  private record Horizon(String server, long oldestRunning) {}

  private static final String OLDEST_RUNNING =
      "pg_snapshot_xmin(pg_current_snapshot())::text::int8";

  private final ChangeLog log;

  private final NavigableSet<Long> given = new TreeSet<>();
  private long oldestRunning = -1;
  private String server = "";
  private String lastActivity = "";

  /** Makes a reader whose first look finds {@link Unknown}. */
  public ChangeReader(ChangeLog log) {
    this.log = log;
  }

  public Commits next(SqlSession session) {
    if (!log.isPresent(session)) {
      return withoutLog(session);
    }
    // Read first, so that every transaction below it has ended before the log is read.
    Horizon now = horizon(session);
    long oldest = now.oldestRunning();
    if (!now.server().equals(server)) {
      // A pooler can change servers unnoticed, and the new one may lack commits of the old.
      server = now.server();
      oldestRunning = -1;
      given.clear();
    }
    long from = oldestRunning < 0 ? oldest : oldestRunning;
    SetMultimap<Long, String> found = read(session, from);
    boolean gap = oldestRunning < 0 || (oldest > from && isPruned(session, from));
    oldestRunning = oldest;
    given.headSet(oldest).clear();
    return gap ? new Unknown() : new Logged(found);
  }

  private boolean isPruned(SqlSession session, long from) {
    return session.exists(
        Sql.of(
            "{} AND xid < pg_snapshot_xmax(pg_current_snapshot())",
            LogView.prunedFrom(log, LogView.xid(from))));
  }

  /**
   * Returns an id below which every transaction had ended when the session's snapshot was taken.
   */
  public static long oldestRunning(SqlSession session) {
    return session.number(Sql.of("SELECT " + OLDEST_RUNNING));
  }

  /** The moment of its start tells a server from any other. */
  private static Horizon horizon(SqlSession session) {
    return session
        .list(
            Sql.of(
                "SELECT extract(epoch FROM pg_postmaster_start_time())::text, " + OLDEST_RUNNING),
            row -> new Horizon(row.getString(1), row.getLong(2)))
        .get(0);
  }

  /** The upper bound leaves out rows that a dump has brought from a cluster with later ids. */
  private SetMultimap<Long, String> read(SqlSession session, long from) {
    SetMultimap<Long, String> elements = HashMultimap.create();
    session.forEach(
        Sql.of(
            "SELECT DISTINCT xid::text::int8, element FROM {} WHERE xid >= {}::text::xid8 AND xid < pg_snapshot_xmax(pg_current_snapshot())",
            log.table(),
            Sql.value(SqlType.INT, from)),
        row -> Map.entry(row.getLong(1), row.getString(2)),
        change -> elements.put(change.getKey(), change.getValue()));
    elements.keySet().removeAll(given);
    given.addAll(elements.keySet());
    return elements;
  }

  /**
   * Any commit in the whole cluster changes the snapshot or, on a standby, the replayed position.
   */
  private Commits withoutLog(SqlSession session) {
    String activity =
        session
            .strings(
                Sql.of(
                    "SELECT CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn()::text ELSE pg_current_snapshot()::text END"))
            .get(0);
    boolean quiet = activity.equals(lastActivity);
    lastActivity = activity;
    return quiet ? new Logged(ImmutableSetMultimap.of()) : new Unknown();
  }
}

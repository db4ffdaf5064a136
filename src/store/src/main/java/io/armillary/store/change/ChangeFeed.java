package io.armillary.store.change;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.UnavailableException;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives each committed record once, from the registry's log of changes and from its base's. It
 * keeps nothing of its readers, so any node goes on from any cursor.
 */
public final class ChangeFeed {
  /** A row may have one key or thousands, so each fetch of a page takes more than the last. */
  private static final int FIRST_FETCH = 4;

  private static final int LARGEST_FETCH = 256;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record LogRow(
      long id, String element, String kind, byte[] keys, @Nullable String writer) {}

  private final Database database;
  private final Catalog catalog;
  private final ChangeLog own;

  public ChangeFeed(Database database, Catalog catalog, ChangeLog own) {
    this.database = database;
    this.catalog = catalog;
    this.own = own;
  }

  /** Returns the cursor after all that has committed. */
  public String now() {
    return withLogs(
        (session, logs) ->
            LogCursor.encode(logs.stream().map(log -> start(session, log)).toList()));
  }

  /** Returns a value that stays equal to its like until something more commits. It is cheap. */
  public Object state() {
    return withLogs(
        (session, logs) -> logs.stream().map(log -> LogView.now(session, log)).toList());
  }

  /**
   * Returns the changes after a cursor. Fewer than {@code limit} are all that there are.
   *
   * @param elements the names of those that are wanted; none stands for all
   * @throws StaleCursorException if some of the changes are no longer known
   */
  public FeedPage read(String cursor, Set<String> elements, int limit) {
    List<LogCursor> cursors = LogCursor.decode(cursor);
    return withLogs(
        (session, logs) -> {
          if (cursors.size() != logs.size()) {
            throw foreign();
          }
          PageFiller page = new PageFiller(session, cursors, elements, limit);
          for (int i = 0; i < logs.size(); i++) {
            page.fill(logs.get(i), i);
          }
          return new FeedPage(page.changes, LogCursor.encode(cursors));
        });
  }

  private <T> T withLogs(BiFunction<SqlSession, List<ChangeLog>, T> work) {
    return database.call(
        session -> {
          session.useReadCommitted();
          if (!own.isPresent(session)) {
            throw new IncompatibleVersionException(
                "Cannot tell what has changed: a registry of schema version 1.0.0 keeps no log. Let its owner migrate it.");
          }
          // The base comes first, since a layer's records may depend on its.
          return work.apply(
              session,
              Lists.reverse(own.withThatOfBase(catalog)).stream()
                  .filter(log -> log.isPresent(session))
                  .toList());
        });
  }

  private static LogCursor start(SqlSession session, ChangeLog log) {
    long lastRestored =
        session.number(
            Sql.of(
                "SELECT coalesce(max(id), 0) FROM (SELECT id FROM {} WHERE xid >= pg_snapshot_xmin(pg_current_snapshot()) AND NOT pg_visible_in_snapshot(xid, pg_current_snapshot()) OFFSET 0) restored",
                log.table()));
    LogView now = LogView.now(session, log);
    return new LogCursor(identity(session, log), lastRestored, now, now, 0, 0);
  }

  private static long identity(SqlSession session, ChangeLog log) {
    String place =
        session
            .strings(
                Sql.of(
                    "SELECT concat_ws(' ', system_identifier, oid, to_regclass({})::oid) FROM pg_control_system(), pg_database WHERE datname = current_database()",
                    Sql.text(log.table().toString())))
            .get(0);
    return Hashing.sha256().hashString(place, UTF_8).asLong();
  }

  private static StaleCursorException foreign() {
    return new StaleCursorException(
        "it is from another registry, or from before this one was restored");
  }

  /** One page in the making. It moves the cursors that it is given. */
  private final class PageFiller {
    private final SqlSession session;
    private final List<LogCursor> cursors;
    private final Set<String> elements;
    private final int limit;
    private final List<FeedPage.Change> changes = new ArrayList<>();

    PageFiller(SqlSession session, List<LogCursor> cursors, Set<String> elements, int limit) {
      this.session = session;
      this.cursors = cursors;
      this.elements = elements;
      this.limit = limit;
    }

    void fill(ChangeLog log, int part) {
      LogCursor given = cursors.get(part);
      if (given.identity() != identity(session, log)) {
        throw foreign();
      }
      LogView now = LogView.now(session, log);
      checkNotAhead(log, given.target(), now);
      if (reachTarget(log, part)) {
        cursors.set(part, given.towards(now));
        if (reachTarget(log, part)) {
          cursors.set(part, cursors.get(part).towards(now));
        }
      }
      // Last, so that it also notices rows that were pruned during the reading.
      checkNotPruned(log, given);
    }

    /**
     * Adds the changes up to a cursor's target, and returns whether there was room for them all.
     */
    private boolean reachTarget(ChangeLog log, int part) {
      for (int count = FIRST_FETCH;
          !cursors.get(part).isAtTarget();
          count = Math.min(LARGEST_FETCH, 4 * count)) {
        List<LogRow> rows =
            changes.size() == limit ? List.of() : fetch(log, cursors.get(part), count);
        for (LogRow row : rows) {
          if (changes.size() < limit) {
            add(log, part, row);
          }
        }
        if (rows.size() < count || changes.size() == limit) {
          return changes.size() < limit;
        }
      }
      return true;
    }

    private List<LogRow> fetch(ChangeLog log, LogCursor cursor, int count) {
      return session.list(
          Sql.of(
              "SELECT id, element, kind, keys, writer FROM {} WHERE {} AND {} AND id >= {} AND kind IN ('inserted', 'replaced') AND {} ORDER BY id LIMIT {}",
              log.table(),
              cursor.seen().lacks(),
              cursor.target().has(),
              Sql.value(SqlType.INT, Math.max(cursor.row(), cursor.lastRestored() + 1)),
              elements.isEmpty()
                  ? Sql.TRUE
                  : Sql.of("element = ANY ({})", Sql.array(SqlType.STRING, elements)),
              Sql.number(count)),
          row ->
              new LogRow(
                  row.getLong(1),
                  row.getString(2),
                  row.getString(3),
                  row.getBytes(4),
                  row.getString(5)));
    }

    private void add(ChangeLog log, int part, LogRow row) {
      LogCursor before = cursors.get(part);
      Optional<DimensionElement> element = catalog.universe().find(row.element());
      if (element.isEmpty() && log.equals(own)) {
        throw new UnavailableException(
            "Cannot tell what has changed: this node has yet to learn of "
                + row.element()
                + ". Try again.");
      }
      // A base may have gained an element that its layer lacks.
      List<List<Object>> keys = element.isEmpty() ? List.of() : ChangeLog.readKeys(row.keys());
      int next = row.id() == before.row() ? before.key() : 0;
      for (; next < keys.size() && changes.size() < limit; next++) {
        Map<String, Object> dataId = new LinkedHashMap<>();
        for (Dimension dimension : element.orElseThrow().required()) {
          dataId.put(dimension.name(), keys.get(next).get(dataId.size()));
        }
        List<LogCursor> after = new ArrayList<>(cursors);
        after.set(part, before.at(row.id(), next + 1));
        changes.add(
            new FeedPage.Change(
                row.element(), row.kind(), dataId, row.writer(), () -> LogCursor.encode(after)));
      }
      cursors.set(
          part, next < keys.size() ? before.at(row.id(), next) : before.at(row.id() + 1, 0));
    }

    private void checkNotAhead(ChangeLog log, LogView view, LogView now) {
      if (now.covers(view) && view.survives(session, log)) {
        return;
      }
      if (!now.covers(view) && session.exists(Sql.of("SELECT WHERE pg_is_in_recovery()"))) {
        throw new UnavailableException(
            "Cannot use the cursor yet: this node's standby is behind it. Try again.");
      }
      throw new StaleCursorException(
          "the database has lost changes from before it, in a failover or a restore");
    }

    private void checkNotPruned(ChangeLog log, LogCursor cursor) {
      if (session.exists(
          Sql.of(
              "{} AND id > {}",
              LogView.prunedFrom(log, LogView.xid(cursor.seen().firstLacking())),
              Sql.value(SqlType.INT, cursor.lastRestored())))) {
        throw new StaleCursorException("it is older than the log of changes");
      }
    }
  }
}

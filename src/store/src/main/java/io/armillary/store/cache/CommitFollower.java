package io.armillary.store.cache;

import com.google.common.collect.Multimaps;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.RegistryException;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.change.ChangeReader;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlFailure;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.TransactionWrites;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Invalidates the caches when records change: at once for a commit on this node, and from the log
 * of changes for one on any other.
 */
public final class CommitFollower {
  private static final Logger LOG = Logger.getLogger(CommitFollower.class.getName());
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration MOST_BEHIND = Duration.ofSeconds(1);
  private static final Duration PRUNE_EVERY = Duration.ofHours(1);

  private final Database database;
  private final Catalog catalog;
  private final ChangeLog log;
  private final List<CacheInvalidation> caches = new CopyOnWriteArrayList<>();

  /** This node's commits since the last look at the log, whose rows there are no news. */
  private final Set<Long> ownCommits = ConcurrentHashMap.newKeySet();

  private final AtomicBoolean wakingOthers = new AtomicBoolean();
  private final LongAdder inserted = new LongAdder();
  private volatile long currentUntil = System.nanoTime();
  private Runnable followUniverse = () -> {};
  private long pruneAt = System.nanoTime();
  private boolean complained;

  public CommitFollower(Database database, Catalog catalog, ChangeLog log) {
    this.database = database;
    this.catalog = catalog;
    this.log = log;
  }

  /**
   * Starts to keep some caches current, until the database is closed.
   *
   * @param onUniverseChange is run whenever the stored universe may have grown
   */
  public void start(List<CacheInvalidation> followers, Runnable onUniverseChange) {
    followUniverse = onUniverseChange;
    caches.addAll(followers);
    database.background().execute(this::run);
  }

  /** Returns whether the caches have heard of every commit up to a second ago. */
  public boolean isCurrent() {
    return System.nanoTime() - currentUntil < 0;
  }

  /** Takes note of a commit on this node. */
  public void committed(TransactionWrites writes) {
    writes.elements().forEach(this::invalidate);
    ownCommits.addAll(writes.ids());
    inserted.add(writes.inserted());
    if (writes.elements().stream().anyMatch(RecordCaches::affectsCache)
        && !wakingOthers.getAndSet(true)) {
      database.background().execute(this::wakeOthers);
    }
  }

  /** A commit that fails may still have reached the database, so nothing held is trusted. */
  public void rolledBack() {
    caches.forEach(CacheInvalidation::doubtAll);
  }

  /** Returns how many records this node has inserted in transactions that committed. */
  public long recordsInserted() {
    return inserted.sum();
  }

  /**
   * PostgreSQL cannot prepare an XA transaction that has sent a notification, so this follows it.
   */
  private void wakeOthers() {
    wakingOthers.set(false);
    try {
      database.run(session -> session.execute(Sql.of("NOTIFY {}", log.channel())));
    } catch (RegistryException e) {
      LOG.log(Level.FINE, "The other nodes will find the commit at their next look.", e);
    }
  }

  private void run() {
    while (!database.background().isShutdown()) {
      try {
        database.hold(this::follow);
      } catch (RuntimeException e) {
        currentUntil = System.nanoTime();
        if (!complained && !database.background().isShutdown()) {
          LOG.warning(
              "Caches are off until the log of changes can be read. "
                  + (e instanceof SqlFailure failure ? failure.translated() : e).getMessage());
        }
        complained = true;
        LockSupport.parkNanos(2 * POLL.toNanos());
      }
    }
  }

  private void follow(SqlSession session) {
    boolean standby = true;
    List<ChangeLog> logs = log.withThatOfBase(catalog);

    List<ChangeReader> readers = logs.stream().map(ChangeReader::new).toList();
    while (!database.background().isShutdown()) {
      // A standby cannot listen, until it is promoted.
      if (standby && !session.exists(Sql.of("SELECT WHERE pg_is_in_recovery()"))) {
        standby = false;
        logs.forEach(each -> session.execute(Sql.of("LISTEN {}", each.channel())));
      }
      catchUp(session, readers);
      complained = false;
      if (!standby && System.nanoTime() - pruneAt > 0) {
        pruneAt = System.nanoTime() + PRUNE_EVERY.toNanos();
        database.background().execute(this::prune);
      }
      // Only a node of release 1.0.0 sends a payload, and it writes no log.
      if (session.awaitNotifications(POLL).stream().anyMatch(payload -> !payload.isEmpty())) {
        invalidateAll();
      }
    }
    session.execute(Sql.of("UNLISTEN *"));
  }

  private void catchUp(SqlSession session, List<ChangeReader> readers) {
    long began = System.nanoTime();
    // A commit that this look does not find is still in doubt, and must count when it is found.
    Set<Long> own = Set.copyOf(ownCommits);
    ownCommits.removeAll(own);
    for (ChangeReader reader : readers) {
      if (reader.next(session) instanceof ChangeReader.Logged logged) {
        Set<String> changed =
            Set.copyOf(Multimaps.filterKeys(logged.elements(), id -> !own.contains(id)).values());
        changed.forEach(name -> catalog.universe().find(name).ifPresent(this::invalidate));
        if (changed.contains(ChangeLog.UNIVERSE)) {
          database.background().execute(followUniverse);
        }
      } else {
        invalidateAll();
        database.background().execute(followUniverse);
      }
    }
    currentUntil = began + MOST_BEHIND.toNanos();
  }

  private void prune() {
    try {
      database.checkWritable();
      database.run(log::prune);
    } catch (RegistryException e) {
      LOG.log(Level.FINE, "This node leaves the old rows of the log of changes to another.", e);
    }
  }

  private void invalidate(DimensionElement element) {
    caches.forEach(cache -> cache.invalidate(element));
  }

  /** Empties every cache of this node. */
  public void invalidateAll() {
    caches.forEach(CacheInvalidation::invalidateAll);
  }
}

package io.armillary.store.tile;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.RegistryException;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.table.Catalog;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Has the {@link HeldTables}, and knows whether they lack a commit. A commit only marks its element
 * as written; the tables follow when a query wants them or the writes pause, so a load runs alone.
 */
final class CacheKeeper {
  private static final Logger LOG = Logger.getLogger(CacheKeeper.class.getName());
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final int MOST_PAUSES_MISSED = 30;

  /** Stands for every element. */
  private static final String ANY = "";

  /** The tables, which have every commit that was marked up to a number. */
  record CacheState(HeldTables tables, long upTo) {}

  private final Database database;
  private final Catalog catalog;
  private final List<ChangeLog> logs;
  private final long budget;
  private final AtomicLong marks = new AtomicLong();
  private final Map<String, Long> lastMarks = new ConcurrentHashMap<>();
  private final Semaphore wanted = new Semaphore(0);

  /** Lets one update run at a time. This object's own lock only guards the swap of the state. */
  private final Object updating = new Object();

  private volatile CacheState state = new CacheState(HeldTables.NONE, 0);
  private volatile CompletableFuture<Boolean> nextState = new CompletableFuture<>();
  private @Nullable TableUpdater updater;

  /** Is cancelled, and replaced, when everything is dropped. */
  private volatile Cancellation epoch = new Cancellation();

  CacheKeeper(Database database, Catalog catalog, List<ChangeLog> logs, long budget) {
    this.database = database;
    this.catalog = catalog;
    this.logs = logs;
    this.budget = budget;
  }

  CacheState state() {
    return state;
  }

  /** Returns what stops a load once its rows could no longer be taken in. */
  Cancellation epoch() {
    return epoch;
  }

  void markWritten(DimensionElement element) {
    lastMarks.merge(element.name(), marks.incrementAndGet(), Math::max);
  }

  void markAllWritten() {
    lastMarks.merge(ANY, marks.incrementAndGet(), Math::max);
  }

  /** Returns the number that a state must have reached to have every commit to some elements. */
  long lastMark(Collection<DimensionElement> elements) {
    long last = lastMarks.getOrDefault(ANY, 0L);
    for (DimensionElement element : elements) {
      last = Math.max(last, lastMarks.getOrDefault(element.name(), 0L));
    }
    return last;
  }

  /** Starts an update, and returns what completes when the state next changes. */
  CompletableFuture<Boolean> hurry() {
    CompletableFuture<Boolean> next = nextState;
    wanted.release();
    return next;
  }

  synchronized void dropAll() {
    epoch.abandon();
    epoch = new Cancellation();
    updater = null;
    publish(new CacheState(HeldTables.NONE, marks.get()));
  }

  /** Follows the marks until the database is closed. */
  void run() {
    long seen = 0;
    int pausesMissed = 0;
    try {
      while (!database.background().isShutdown()) {
        boolean asked = wanted.tryAcquire(PAUSE.toMillis(), TimeUnit.MILLISECONDS);
        wanted.drainPermits();
        long last = lastMark(state.tables().elements());
        if (last > state.upTo() && (asked || last == seen || ++pausesMissed > MOST_PAUSES_MISSED)) {
          pausesMissed = 0;
          update(null, epoch);
        }
        seen = last;
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Catches up with the database, and takes in rows that were loaded in an epoch if it still runs.
   */
  void update(@Nullable Loaded loaded, Cancellation loadedIn) {
    synchronized (updating) {
      TableUpdater current;
      HeldTables before;
      synchronized (this) {
        if (!epoch.equals(loadedIn)) {
          return;
        }
        current = updater == null ? new TableUpdater(catalog, logs, budget) : updater;
        updater = current;
        before = state.tables();
      }
      long upTo = marks.get();
      try {
        HeldTables after =
            database.call(session -> current.update(session, before, loaded)).within(budget);
        synchronized (this) {
          if (epoch.equals(loadedIn)) {
            publish(new CacheState(after, upTo));
          }
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        LOG.log(
            e instanceof RegistryException ? Level.FINE : Level.WARNING,
            "The sky cache could not follow the log, and starts again.",
            e);
        dropAll();
      }
    }
  }

  private void publish(CacheState next) {
    state = next;
    CompletableFuture<Boolean> waited = nextState;
    nextState = new CompletableFuture<>();
    waited.complete(true);
  }
}

package io.armillary.store.tile;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.RegistryException;
import io.armillary.core.format.DepthMap;
import io.armillary.core.spill.MemorySize;
import io.armillary.store.cache.CacheInvalidation;
import io.armillary.store.cache.CommitFollower;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.Transactions;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * The sky that a node holds in memory. A query asks for the {@link HeldTables}; if they lack what
 * it needs, it reads the database, and what it missed is loaded afterwards in the background.
 */
public final class SkyCache implements CacheInvalidation {
  private static final Logger LOG = Logger.getLogger(SkyCache.class.getName());

  /** How many queries may read the database while an update runs. More would starve the update. */
  private static final int BYPASSES = 2;

  private static final Duration WAIT_FOR_UPDATE = Duration.ofSeconds(1);

  /** The part of the budget that holds the pixels of regions, for maps of depth. */
  private static final int COVER_SHARE = 16;

  private final Database database;
  private final CommitFollower follower;
  private final List<ChangeLog> logs;
  private final long budget;
  private final CacheKeeper keeper;
  private final TableLoader loader;
  private final Cache<DepthMap.CoverKey, long[]> covers;
  private final Semaphore bypasses = new Semaphore(BYPASSES);
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  private CacheDemand demand = new CacheDemand();
  private long missedNanos;
  private volatile boolean loading;

  public SkyCache(
      Database database, Catalog catalog, ChangeLog log, CommitFollower follower, long budget) {
    this.database = database;
    this.follower = follower;
    this.logs = log.withThatOfBase(catalog);
    this.budget = budget;
    long forTables = budget - budget / COVER_SHARE;
    this.keeper = new CacheKeeper(database, catalog, logs, forTables);
    this.loader = new TableLoader(catalog, forTables);
    this.covers =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budget / COVER_SHARE)
            .<DepthMap.CoverKey, long[]>weigher(
                (key, pixels) -> 100 + MemorySize.of(key.region()) + Long.BYTES * pixels.length)
            .build();
    database.background().execute(keeper::run);
  }

  /** One query's use of the cache. It must be closed when the query ends. */
  public final class CacheUse implements AutoCloseable {
    private final long began = System.nanoTime();
    private final CacheDemand missed = new CacheDemand();
    private boolean bypassing;
    private boolean hit;

    /** Returns the tables, if they have every commit to some elements that the caller must see. */
    public Optional<HeldTables> tables(Collection<DimensionElement> elements) {
      if (budget == 0 || !follower.isCurrent() || needsOwnView()) {
        return Optional.empty();
      }
      long needed = keeper.lastMark(elements);
      for (CacheKeeper.CacheState state = keeper.state(); ; state = keeper.state()) {
        if (state.upTo() >= needed || keeper.lastMark(state.tables().elements()) <= state.upTo()) {
          return Optional.of(state.tables());
        }
        CompletableFuture<Boolean> changed = keeper.hurry();
        long left = began + WAIT_FOR_UPDATE.toNanos() - System.nanoTime();
        bypassing = bypasses.tryAcquire();
        if (bypassing || left <= 0) {
          return Optional.empty();
        }
        if (state.equals(keeper.state())) {
          changed.copy().completeOnTimeout(false, left, TimeUnit.NANOSECONDS).join();
        }
      }
    }

    /** A transaction must see its own writes and, under a stricter isolation, no later ones. */
    private boolean needsOwnView() {
      Transactions caller = database.transactions();
      return caller.writes().isPresent()
          || (caller.inTransaction() && !database.call(SqlSession::isReadCommitted));
    }

    /** Returns where to note what the tables lack. */
    public CacheDemand demand() {
      return missed;
    }

    /** Notes that the tables answer the query. */
    public void hit() {
      hit = true;
    }

    @Override
    public void close() {
      (hit ? hits : misses).increment();
      if (bypassing) {
        bypasses.release();
      }
      if (!hit && !missed.isEmpty()) {
        request(missed, System.nanoTime() - began);
      }
    }
  }

  public CacheUse use() {
    return new CacheUse();
  }

  /** Returns the pixels of regions that maps of depth have needed. */
  public Map<DepthMap.CoverKey, long[]> covers() {
    return covers.asMap();
  }

  @Override
  public void invalidate(DimensionElement changed) {
    keeper.markWritten(changed);
  }

  @Override
  public void doubtAll() {
    keeper.markAllWritten();
  }

  @Override
  public void invalidateAll() {
    synchronized (this) {
      demand = new CacheDemand();
      missedNanos = 0;
    }
    keeper.dropAll();
    covers.invalidateAll();
  }

  /** Drops all the tables, which are only of use together, if an element's may be among them. */
  public void forget(DimensionElement element) {
    if (loading || keeper.state().tables().elements().contains(element)) {
      invalidateAll();
    }
  }

  /** Returns whether it is reading what queries have missed, or has commits to catch up with. */
  public boolean isBusy() {
    CacheKeeper.CacheState state = keeper.state();
    return loading || keeper.lastMark(state.tables().elements()) > state.upTo();
  }

  public long bytes() {
    return keeper.state().tables().bytes();
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  /** Asks for what a query missed, which took it some time. */
  public synchronized void request(CacheDemand missed, long nanos) {
    demand.addAll(missed);
    missedNanos += nanos;
    if (!loading && !demand.isEmpty() && !database.background().isShutdown()) {
      loading = true;
      database.background().execute(this::loadAll);
    }
  }

  private void loadAll() {
    while (true) {
      CacheDemand next;
      long nanos;
      synchronized (this) {
        loading = !demand.isEmpty();
        if (!loading) {
          return;
        }
        next = demand;
        nanos = missedNanos;
        demand = new CacheDemand();
        missedNanos = 0;
      }
      load(next, nanos);
    }
  }

  private void load(CacheDemand next, long nanos) {
    Cancellation epoch = keeper.epoch();
    Supplier<HeldTables> held = () -> keeper.state().tables();
    try {
      loader.earn(nanos, held.get(), epoch);
      if (loader.mayLoad(next, held.get())) {
        database.call(
            epoch,
            session -> {
              // Without a log, nothing could keep the tables current.
              if (logs.stream().allMatch(log -> log.isPresent(session))) {
                loader.load(session, next, held, loaded -> keeper.update(loaded, epoch));
              }
              return true;
            });
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.log(
          e instanceof RegistryException ? Level.FINE : Level.WARNING,
          "The sky cache could not be filled.",
          e);
    }
  }
}

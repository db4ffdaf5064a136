package io.armillary.store.sql;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.transaction.Transactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgConnection;

/** Lends connections, bounds every wait on them, and turns their errors into the registry's. */
public final class Database implements AutoCloseable {
  private static final Duration WAIT_FOR_CONNECTION = Duration.ofSeconds(60);
  private static final long SWEEP_MILLIS = 100;
  private static final Duration WAIT_FOR_BEAT = Duration.ofSeconds(3);

  /** A pool, and the heartbeat of the server that it reaches. */
  private record Pool(DataSource source, Heartbeat heartbeat) {}

  private final Pool primary;
  private final Pool reads;
  private final Transactions transactions;
  private final boolean readOnly;
  private final Duration queryTime;
  private final long queryNanos;
  private final Duration longestWait;
  private final Semaphore readConnections;
  private final ExecutorService background;
  private final ScheduledThreadPoolExecutor clock;

  /** When each running query must end. An alarm for each would wake a thread for each. */
  private final Map<Cancellation, Long> deadlines = new ConcurrentHashMap<>();

  /** Takes the pools, and fails at once if the database cannot be reached. */
  public Database(
      DataSources sources,
      Transactions transactions,
      StoreSettings settings,
      ThreadFactory threads) {
    this.transactions = transactions;
    this.readOnly = settings.readOnly();
    this.queryTime = settings.queryTime();
    this.queryNanos = Math.min(Long.MAX_VALUE / 2, TimeUnit.SECONDS.toNanos(queryTime.toSeconds()));
    this.longestWait = settings.longestWait();
    this.readConnections = new Semaphore(settings.maxQueries(), true);
    // Tried without the pool, whose complaint would bury the cause.
    try {
      sources.unpooledPrimary().getConnection().close();
    } catch (SQLException e) {
      throw new SqlFailure(e).translated();
    }
    // A server's shared executors may queue a task behind others, and these must never wait.
    background = Executors.newCachedThreadPool(threads);
    clock = new ScheduledThreadPoolExecutor(1, threads);
    Future<?> unused =
        clock.scheduleWithFixedDelay(
            this::stopLateQueries, SWEEP_MILLIS, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
    primary = new Pool(sources.primary(), startHeartbeat(sources.unpooledPrimary()));
    reads =
        new Pool(
            sources.reads(),
            sources.unpooledReplica().map(this::startHeartbeat).orElse(primary.heartbeat()));
  }

  public Transactions transactions() {
    return transactions;
  }

  /** Returns what runs the store's own tasks, each at once, until the store is closed. */
  public ExecutorService background() {
    return background;
  }

  /** Refuses a write on a server that was started read-only. */
  public void checkWritable() {
    if (readOnly) {
      throw new ReadOnlyException("Cannot write: this server is read-only.");
    }
  }

  /** Refuses to work in a transaction that can no longer commit. */
  public void checkTransaction() {
    if (transactions.isRollbackOnly()) {
      throw SqlFailure.rollbackOnly(null);
    }
  }

  /** Returns whether the primary and the replica both answer. It needs no pooled connection. */
  public boolean answers() {
    return primary
        .heartbeat()
        .nextBeat()
        .thenCombine(reads.heartbeat().nextBeat(), Boolean::logicalAnd)
        .completeOnTimeout(false, WAIT_FOR_BEAT.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  /** Works on the primary: in the caller's transaction, or else in one of its own. */
  public <T extends @Nullable Object> T call(Function<SqlSession, T> work) {
    return call(new Cancellation(), work);
  }

  public <T extends @Nullable Object> T call(
      Cancellation cancellation, Function<SqlSession, T> work) {
    return use(primary, cancellation, work);
  }

  public void run(Consumer<SqlSession> work) {
    call(
        session -> {
          work.accept(session);
          return true;
        });
  }

  /**
   * Works on the primary for a long time, on a connection of its own and in no transaction. No
   * statement of the work may be slow.
   *
   * @throws SqlFailure if the database fails or goes silent
   */
  public void hold(Consumer<SqlSession> work) {
    primary.heartbeat().hold(work);
  }

  /**
   * Reads within the time limit of a query: in the caller's transaction, or else from one snapshot
   * of the replica.
   */
  public <T> T query(Cancellation cancellation, Function<SqlSession, T> work) {
    return withinQueryTime(
        cancellation,
        () ->
            transactions.inTransaction()
                ? use(primary, cancellation, work)
                : read(cancellation, work));
  }

  /** Runs work, and cancels it at the time limit of a query. */
  public <T> T withinQueryTime(Cancellation cancellation, Supplier<T> work) {
    deadlines.put(cancellation, System.nanoTime() + queryNanos);
    try {
      return work.get();
    } finally {
      deadlines.remove(cancellation);
    }
  }

  @Override
  public void close() {
    clock.shutdownNow();
    background.shutdownNow();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(background, Duration.ofSeconds(2))) {
      Logger.getLogger(Database.class.getName())
          .fine("A task still waits for the database, and ends when that wait does.");
    }
  }

  private Heartbeat startHeartbeat(DataSource source) {
    Heartbeat heartbeat = new Heartbeat(source, background);
    heartbeat.start();
    return heartbeat;
  }

  private void stopLateQueries() {
    deadlines.forEach(
        (cancellation, deadline) -> {
          if (System.nanoTime() - deadline >= 0 && deadlines.remove(cancellation, deadline)) {
            background.execute(() -> cancellation.enforce(this::tooSlow));
          }
        });
  }

  private RegistryException tooSlow() {
    return new LimitExceededException(
        "Cannot finish the query: it ran for "
            + queryTime.toSeconds()
            + " s, which is the limit. Narrow it, or ask for it in pages.");
  }

  private <T> T read(Cancellation cancellation, Function<SqlSession, T> work) {
    if (!Uninterruptibles.tryAcquireUninterruptibly(readConnections, WAIT_FOR_CONNECTION)) {
      throw new UnavailableException(
          "Cannot answer now: other queries hold every connection. Try again.");
    }
    try {
      return use(
          reads,
          cancellation,
          session -> {
            session.useOneSnapshot();
            return work.apply(session);
          });
    } finally {
      readConnections.release();
    }
  }

  private <T extends @Nullable Object> T use(
      Pool pool, Cancellation cancellation, Function<SqlSession, T> work) {
    checkTransaction();
    pool.heartbeat().checkNotSilent();
    try (Connection connection = pool.source().getConnection()) {
      PgConnection driver = Connector.driverOf(connection);
      pool.heartbeat().protect(driver);
      // A deployer's own data source may set no limit, and its other users may want none.
      boolean unlimited = driver.getNetworkTimeout() == 0;
      try {
        if (unlimited) {
          Connector.limitWaits(driver, longestWait);
        }
        SqlSession session = new SqlSession(connection, cancellation);
        return transactions.inTransaction()
            ? apply(session, work)
            : inOwnTransaction(session, work);
      } finally {
        cancellation.watch(null);
        if (unlimited && !driver.isClosed()) {
          Connector.limitWaits(driver, Duration.ZERO);
        }
      }
    } catch (SQLException e) {
      throw fail(new SqlFailure(e), cancellation);
    } catch (SqlFailure e) {
      throw fail(e, cancellation);
    }
  }

  private static <T extends @Nullable Object> T apply(
      SqlSession session, Function<SqlSession, T> work) throws SQLException {
    Connector.configureTransaction(session.driver());
    return work.apply(session);
  }

  private static <T extends @Nullable Object> T inOwnTransaction(
      SqlSession session, Function<SqlSession, T> work) throws SQLException {
    Connection connection = session.connection();
    connection.setAutoCommit(false);
    try {
      T result = apply(session, work);
      // Turning it back on commits.
      connection.setAutoCommit(true);
      return result;
    } catch (RuntimeException | SQLException | Error e) {
      try {
        connection.rollback();
        connection.setAutoCommit(true);
      } catch (SQLException lost) {
        e.addSuppressed(lost);
      }
      throw e;
    }
  }

  private RegistryException fail(SqlFailure failure, Cancellation cancellation) {
    // PostgreSQL has given up the transaction, and would turn its commit into a silent rollback.
    transactions.markRollbackOnly();
    cancellation.check();
    return failure.translated();
  }
}

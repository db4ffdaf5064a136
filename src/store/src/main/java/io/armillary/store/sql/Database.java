package io.armillary.store.sql;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.error.RegistryException;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.transaction.Transactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Lends connections, and turns their errors into the registry's. */
public final class Database implements AutoCloseable {
  private final DataSource primary;
  private final DataSource reads;
  private final Transactions transactions;
  private final boolean readOnly;
  private final Duration queryTime;
  private final ScheduledThreadPoolExecutor clock;

  /** Takes the pools, and fails at once if the database cannot be reached. */
  public Database(
      DataSources sources,
      Transactions transactions,
      StoreSettings settings,
      ThreadFactory threads) {
    this.primary = sources.primary();
    this.reads = sources.reads();
    this.transactions = transactions;
    this.readOnly = settings.readOnly();
    this.queryTime = settings.queryTime();
    // Tried without the pool, whose complaint would bury the cause.
    try {
      sources.unpooledPrimary().getConnection().close();
    } catch (SQLException e) {
      throw new SqlFailure(e).translated();
    }
    clock = new ScheduledThreadPoolExecutor(1, threads);
    clock.setRemoveOnCancelPolicy(true);
  }

  public Transactions transactions() {
    return transactions;
  }

  /** Refuses a write on a server that was started read-only. */
  public void checkWritable() {
    if (readOnly) {
      throw new ReadOnlyException("Cannot write: this server is read-only.");
    }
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

  /** Reads without a time limit: in the caller's transaction, or else from the replica. */
  public <T> T read(Cancellation cancellation, Function<SqlSession, T> work) {
    return use(transactions.inTransaction() ? primary : reads, cancellation, work);
  }

  /** Reads within the time limit of a query. */
  public <T> T query(Cancellation cancellation, Function<SqlSession, T> work) {
    Runnable expire =
        () ->
            cancellation.cancel(
                () ->
                    new LimitExceededException(
                        "Cannot finish the query: it ran for "
                            + queryTime.toSeconds()
                            + " s, which is the limit. Narrow it, or ask for it in pages."));
    // It repeats, because a cancellation that falls between two statements stops neither.
    Future<?> alarm =
        clock.scheduleWithFixedDelay(expire, queryTime.toMillis(), 1000, TimeUnit.MILLISECONDS);
    try {
      return read(cancellation, work);
    } finally {
      alarm.cancel(false);
    }
  }

  private <T extends @Nullable Object> T use(
      DataSource source, Cancellation cancellation, Function<SqlSession, T> work) {
    try (Connection connection = source.getConnection()) {
      try {
        SqlSession session = new SqlSession(connection, cancellation);
        return transactions.inTransaction() ? work.apply(session) : inOwnTransaction(session, work);
      } finally {
        cancellation.watch(null);
      }
    } catch (SQLException e) {
      throw fail(new SqlFailure(e), cancellation);
    } catch (SqlFailure e) {
      throw fail(e, cancellation);
    }
  }

  private static <T extends @Nullable Object> T inOwnTransaction(
      SqlSession session, Function<SqlSession, T> work) throws SQLException {
    Connection connection = session.connection();
    connection.setAutoCommit(false);
    try {
      T result = work.apply(session);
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

  @Override
  public void close() {
    clock.shutdownNow();
  }
}

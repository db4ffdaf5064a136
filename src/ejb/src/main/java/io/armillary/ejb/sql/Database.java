package io.armillary.ejb.sql;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.error.RegistryException;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Lends connections, and turns their errors into the registry's. */
public final class Database implements AutoCloseable {
  private final DataSource primary;
  private final DataSource reads;
  private final TransactionSynchronizationRegistry transactions;
  private final Duration queryTime;
  private final ScheduledThreadPoolExecutor clock =
      new ScheduledThreadPoolExecutor(
          1, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("armillary-clock").build());

  /**
   * Takes the server's pools.
   *
   * @param reads serves the queries that are outside any transaction
   */
  public Database(
      DataSource primary,
      DataSource reads,
      TransactionSynchronizationRegistry transactions,
      Duration queryTime) {
    this.primary = primary;
    this.reads = reads;
    this.transactions = transactions;
    this.queryTime = queryTime;
    clock.setRemoveOnCancelPolicy(true);
  }

  public DataSource primary() {
    return primary;
  }

  public TransactionSynchronizationRegistry transactions() {
    return transactions;
  }

  public boolean inTransaction() {
    return transactions.getTransactionStatus() != Status.STATUS_NO_TRANSACTION;
  }

  /** Works on the primary: in the container's transaction, or else in one of its own. */
  public <T extends @Nullable Object> T call(Function<Link, T> work) {
    return call(new Cancellation(), work);
  }

  public <T extends @Nullable Object> T call(Cancellation cancellation, Function<Link, T> work) {
    return use(primary, cancellation, work);
  }

  public void run(Consumer<Link> work) {
    call(
        link -> {
          work.accept(link);
          return true;
        });
  }

  /** Reads without a time limit: in the container's transaction, or else from the replica. */
  public <T> T read(Cancellation cancellation, Function<Link, T> work) {
    return use(inTransaction() ? primary : reads, cancellation, work);
  }

  /** Reads within the time limit of a query. */
  public <T> T query(Cancellation cancellation, Function<Link, T> work) {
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
      DataSource source, Cancellation cancellation, Function<Link, T> work) {
    try (Connection connection = source.getConnection()) {
      try {
        Link link = new Link(connection, cancellation);
        return inTransaction() ? work.apply(link) : alone(link, work);
      } finally {
        cancellation.watch(null);
      }
    } catch (SQLException e) {
      throw fail(new SqlFailure(e), cancellation);
    } catch (SqlFailure e) {
      throw fail(e, cancellation);
    }
  }

  private static <T extends @Nullable Object> T alone(Link link, Function<Link, T> work)
      throws SQLException {
    Connection connection = link.connection();
    connection.setAutoCommit(false);
    try {
      T result = work.apply(link);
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
    doom();
    cancellation.check();
    return failure.translated();
  }

  /** Makes sure that the container's transaction, if there is one, never commits. */
  public void doom() {
    if (transactions.getTransactionStatus() == Status.STATUS_ACTIVE) {
      transactions.setRollbackOnly();
    }
  }

  @Override
  public void close() {
    clock.shutdownNow();
  }
}

package io.armillary.store.sql;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgConnection;

/** Lets another thread stop a query, and the SQL that it is waiting for. */
public final class Cancellation {
  private static final Logger LOG = Logger.getLogger(Cancellation.class.getName());
  private static final Duration GRACE = Duration.ofSeconds(5);

  private volatile @Nullable Supplier<RegistryException> reason;
  private volatile @Nullable PgConnection connection;

  public void cancel() {
    cancel(() -> new UnavailableException("Cannot finish the query: it was cancelled."));
  }

  /** Stops the work at its next row or statement. Unlike {@link #cancel}, it never waits. */
  public void abandon() {
    reason = () -> new UnavailableException("Cannot finish the work: it was abandoned.");
  }

  /** Throws if the query has been stopped. */
  public void check() {
    Supplier<RegistryException> why = reason;
    if (why != null) {
      throw why.get();
    }
  }

  /** Cancels the query, and closes its connection if that has not ended it within some seconds. */
  void enforce(Supplier<RegistryException> why) {
    long end = System.nanoTime() + GRACE.toNanos();
    // It repeats, because a cancellation that falls between two statements stops neither.
    do {
      cancel(why);
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(500));
    } while (connection != null && System.nanoTime() - end < 0);
    synchronized (this) {
      if (connection != null) {
        abort(connection, Runnable::run);
      }
    }
  }

  /**
   * Sets the connection to cancel. It waits for a cancellation that is under way, so that none hits
   * the connection's next user.
   */
  synchronized void watch(@Nullable PgConnection current) {
    connection = current;
  }

  /** Closes a connection's socket, which wakes a thread that waits on it. */
  static void abort(PgConnection connection, Executor executor) {
    try {
      connection.abort(executor);
    } catch (SQLException | RejectedExecutionException e) {
      LOG.log(Level.FINE, "A connection could not be closed.", e);
    }
  }

  private synchronized void cancel(Supplier<RegistryException> why) {
    if (reason == null) {
      reason = why;
    }
    try {
      if (connection != null) {
        connection.cancelQuery();
      }
    } catch (SQLException e) {
      LOG.log(Level.FINE, "The database took no cancellation.", e);
    }
  }
}

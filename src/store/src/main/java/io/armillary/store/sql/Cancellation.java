package io.armillary.store.sql;

import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import java.sql.SQLException;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** Lets another thread stop a query, and the SQL that it is waiting for. */
public final class Cancellation {
  private volatile @Nullable Supplier<RegistryException> reason;
  private @Nullable PGConnection connection;

  public void cancel() {
    cancel(() -> new UnavailableException("Cannot finish the query: it was cancelled."));
  }

  synchronized void cancel(Supplier<RegistryException> why) {
    if (reason == null) {
      reason = why;
    }
    try {
      if (connection != null) {
        connection.cancelQuery();
      }
    } catch (SQLException e) {
      Logger.getLogger(Cancellation.class.getName())
          .log(
              Level.FINE,
              "The database took no cancellation, so the query ends at its next row.",
              e);
    }
  }

  /** Throws if the query has been stopped. */
  public void check() {
    Supplier<RegistryException> why = reason;
    if (why != null) {
      throw why.get();
    }
  }

  /**
   * Sets the connection to cancel. It waits for a cancellation that is under way, so that none hits
   * the connection's next user.
   */
  synchronized void watch(@Nullable PGConnection current) {
    connection = current;
  }
}

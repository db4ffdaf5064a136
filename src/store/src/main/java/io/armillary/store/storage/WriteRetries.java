package io.armillary.store.storage;

import io.armillary.api.error.ContentionException;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.util.function.Supplier;

/** Runs a write that owns its transaction again when it clashes with another. */
public final class WriteRetries {
  private static final int ATTEMPTS = 20;

  /** Runs work in a new transaction, which commits unless the work throws. */
  @FunctionalInterface
  public interface NewTransaction {
    <T> T call(Supplier<T> work);
  }

  private final Database database;
  private final Catalog catalog;

  public WriteRetries(Database database, Catalog catalog) {
    this.database = database;
    this.catalog = catalog;
  }

  /** Returns the result of the first attempt that commits. */
  public <T> T call(NewTransaction transaction, Supplier<T> write) {
    database.checkWritable();
    for (int attempt = 1; ; attempt++) {
      boolean isRetry = attempt > 1;
      try {
        return transaction.call(
            () -> {
              database.run(session -> begin(session, isRetry));
              return write.get();
            });
      } catch (ContentionException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private void begin(SqlSession session, boolean isRetry) {
    session.useReadCommitted();
    // Retries take turns, so that two of them never deadlock with each other again.
    if (isRetry) {
      session.execute(
          Sql.of(
              "SELECT pg_advisory_xact_lock(hashtext('armillary retry'), hashtext({}))",
              Sql.text(catalog.schema())));
    }
  }
}

package io.armillary.store.cache;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.TransactionWrites;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** Tells the other nodes of this one's commits, and clears this one's caches at theirs. */
public final class CommitFollower implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(CommitFollower.class.getName());
  private static final int PATIENCE_SECONDS = 5;

  private final String node = UUID.randomUUID().toString();
  private final DataSource source;
  private final Catalog catalog;
  private final LongAdder inserted = new LongAdder();
  private List<CacheInvalidation> caches = List.of();
  private @Nullable Thread listener;
  private volatile boolean current;

  public CommitFollower(DataSource source, Catalog catalog) {
    this.source = source;
    this.catalog = catalog;
  }

  /** Starts to listen, on a channel named as the schema is. */
  public void start(List<CacheInvalidation> followers, ThreadFactory threads) {
    caches = followers;
    listener = threads.newThread(this::listen);
    listener.start();
  }

  /** Returns whether the commits of other nodes are being heard. */
  public boolean isCurrent() {
    return current;
  }

  /** Takes note of a commit on this node. */
  public void committed(TransactionWrites writes) {
    writes.elements().forEach(this::invalidate);
    inserted.add(writes.inserted());
  }

  /** A commit that fails may still have reached the database, so nothing held is trusted. */
  public void rolledBack() {
    invalidateAll();
  }

  /** Returns how many records this node has inserted in transactions that committed. */
  public long recordsInserted() {
    return inserted.sum();
  }

  private void invalidate(DimensionElement element) {
    caches.forEach(cache -> cache.invalidate(element));
  }

  private void invalidateAll() {
    caches.forEach(CacheInvalidation::invalidateAll);
  }

  /** Has the database tell the other nodes, if the transaction commits, that an element changed. */
  public void publish(SqlSession session, TransactionWrites writes, DimensionElement element) {
    if (RecordCaches.affectsCache(element) && writes.publish(element)) {
      session.execute(
          Sql.of(
              "SELECT pg_notify({}, {})",
              Sql.text(catalog.schema()),
              Sql.text(node + " " + element)));
    }
  }

  private void listen() {
    boolean complained = false;
    while (!Thread.currentThread().isInterrupted()) {
      try (Connection connection = source.getConnection();
          Statement statement = connection.createStatement()) {
        statement.execute(Sql.of("LISTEN {}", Sql.name(catalog.schema())).toString());
        invalidateAll();
        current = true;
        complained = false;
        hear(connection);
        statement.execute("UNLISTEN *");
      } catch (SQLException | RuntimeException e) {
        current = false;
        if (!complained && !Thread.currentThread().isInterrupted()) {
          LOG.warning("Caches are off until the database can be heard again: " + e.getMessage());
        }
        complained = true;
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
      }
    }
  }

  private void hear(Connection connection) throws SQLException {
    PGConnection driver = connection.unwrap(PGConnection.class);
    while (!Thread.currentThread().isInterrupted()) {
      for (PGNotification notice : driver.getNotifications(1000)) {
        String text = notice.getParameter();
        if (!text.startsWith(node)) {
          catalog
              .universe()
              .find(text.substring(text.indexOf(' ') + 1))
              .ifPresentOrElse(this::invalidate, this::invalidateAll);
        }
      }
      // A connection can die without a word.
      if (!connection.isValid(PATIENCE_SECONDS)) {
        throw new SQLException("it does not answer");
      }
    }
  }

  @Override
  public void close() {
    if (listener != null) {
      listener.interrupt();
      Uninterruptibles.joinUninterruptibly(listener, Duration.ofSeconds(2));
    }
  }
}

package io.armillary.ejb.cache;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.sql.Sql;
import io.armillary.ejb.table.Catalog;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** Tells the other nodes of this one's commits, and clears this one's caches at theirs. */
public final class Peers implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Peers.class.getName());
  private static final int PATIENCE_SECONDS = 5;

  private final String node = UUID.randomUUID().toString();
  private final DataSource source;
  private final Catalog catalog;
  private final RecordCaches caches;
  private final Thread listener = new Thread(this::listen, "armillary-peers");

  private Peers(DataSource source, Catalog catalog, RecordCaches caches) {
    this.source = source;
    this.catalog = catalog;
    this.caches = caches;
  }

  /** Starts to listen, on a channel named as the schema is. */
  public static Peers start(DataSource source, Catalog catalog, RecordCaches caches) {
    Peers peers = new Peers(source, catalog, caches);
    peers.listener.setDaemon(true);
    peers.listener.start();
    return peers;
  }

  /** Has the database tell the other nodes, if the transaction commits, that an element changed. */
  public void publish(Link link, TransactionWrites writes, DimensionElement element) {
    if (RecordCaches.affectsCache(element) && writes.publish(element)) {
      link.execute(
          Sql.of(
              "SELECT pg_notify({}, {})",
              Sql.text(catalog.schema()),
              Sql.text(node + " " + element)));
    }
  }

  private void listen() {
    boolean complained = false;
    while (!listener.isInterrupted()) {
      try (Connection connection = source.getConnection();
          Statement statement = connection.createStatement()) {
        statement.execute(Sql.of("LISTEN {}", Sql.name(catalog.schema())).toString());
        caches.trust(true);
        complained = false;
        hear(connection);
        statement.execute("UNLISTEN *");
      } catch (SQLException | RuntimeException e) {
        caches.trust(false);
        if (!complained && !listener.isInterrupted()) {
          LOG.warning("Caches are off until the database can be heard again: " + e.getMessage());
        }
        complained = true;
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
      }
    }
  }

  private void hear(Connection connection) throws SQLException {
    PGConnection driver = connection.unwrap(PGConnection.class);
    while (!listener.isInterrupted()) {
      for (PGNotification notice : driver.getNotifications(1000)) {
        String text = notice.getParameter();
        if (!text.startsWith(node)) {
          catalog
              .universe()
              .find(text.substring(text.indexOf(' ') + 1))
              .ifPresentOrElse(caches::clear, caches::clear);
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
    listener.interrupt();
    com.google.common.util.concurrent.Uninterruptibles.joinUninterruptibly(
        listener, Duration.ofSeconds(2));
  }
}

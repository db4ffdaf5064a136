package io.armillary.store.sql;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.armillary.api.error.UnavailableException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.postgresql.jdbc.PgConnection;

/**
 * Asks one database server every second whether it still answers. A long wait for a statement may
 * be a slow query or a dead network, and only a connection that is never busy can tell which.
 */
final class Heartbeat {
  private static final Logger LOG = Logger.getLogger(Heartbeat.class.getName());
  private static final Duration SILENCE = Duration.ofSeconds(10);

  private final DataSource source;
  private final ExecutorService background;
  private final Set<PgConnection> connections =
      Collections.newSetFromMap(
          Caffeine.newBuilder()
              .weakKeys()
              .executor(Runnable::run)
              .<PgConnection, Boolean>build()
              .asMap());
  private final Semaphore hurry = new Semaphore(0);
  private final AtomicReference<CompletableFuture<Boolean>> next =
      new AtomicReference<>(new CompletableFuture<>());
  private volatile boolean silent;

  Heartbeat(DataSource source, ExecutorService background) {
    this.source = source;
    this.background = background;
  }

  /** Beats until the executor is shut down. */
  void start() {
    background.execute(this::run);
  }

  /** Has a connection closed, whether or not it is then in use, if the server goes silent. */
  void protect(PgConnection connection) {
    connections.add(connection);
  }

  /** Spares a caller the wait for a server that is known not to answer. */
  void checkNotSilent() {
    if (silent) {
      throw new UnavailableException("Cannot reach the database: it does not answer.");
    }
  }

  /** Returns whether the server answers a beat that starts after this call. */
  CompletableFuture<Boolean> nextBeat() {
    CompletableFuture<Boolean> beat = requireNonNull(next.get());
    hurry.release();
    return silent ? CompletableFuture.completedFuture(false) : beat;
  }

  /**
   * Runs work on a connection of its own, in no transaction. No statement of the work may be slow.
   *
   * @throws SqlFailure if the database fails or goes silent
   */
  void hold(Consumer<SqlSession> work) {
    try (Connection connection = source.getConnection()) {
      PgConnection driver = Connector.driverOf(connection);
      Duration usual = Duration.ofMillis(driver.getNetworkTimeout());
      Connector.limitWaits(driver, SILENCE);
      try {
        work.accept(new SqlSession(connection, new Cancellation()));
      } finally {
        if (!driver.isClosed()) {
          Connector.limitWaits(driver, usual);
        }
      }
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  private void run() {
    while (!background.isShutdown()) {
      try {
        hold(this::beat);
      } catch (RuntimeException e) {
        boolean wasSilent = silent;
        silent = e instanceof SqlFailure failure && failure.isSilence();
        if (silent) {
          closeConnections(wasSilent);
        } else {
          requireNonNull(next.getAndSet(new CompletableFuture<>())).complete(false);
          pause(Duration.ofMillis(250));
        }
      }
    }
  }

  private void beat(SqlSession session) {
    while (!background.isShutdown()) {
      CompletableFuture<Boolean> beat = requireNonNull(next.getAndSet(new CompletableFuture<>()));
      try {
        session.execute(Sql.of("SELECT 1"));
        silent = false;
        beat.complete(true);
      } finally {
        beat.complete(false);
      }
      pause(Duration.ofSeconds(1));
    }
  }

  private void closeConnections(boolean wasSilent) {
    if (!wasSilent) {
      LOG.warning(
          "The database has not answered for "
              + SILENCE.toSeconds()
              + " s, so its connections are being closed.");
    }
    for (PgConnection connection : List.copyOf(connections)) {
      connections.remove(connection);
      Cancellation.abort(connection, background);
    }
  }

  private void pause(Duration time) {
    try {
      if (hurry.tryAcquire(time.toMillis(), TimeUnit.MILLISECONDS)) {
        hurry.drainPermits();
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }
}

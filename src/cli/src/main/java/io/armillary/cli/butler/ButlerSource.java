package io.armillary.cli.butler;

import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.database.Login;
import io.armillary.core.text.Messages;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** Where a Butler's registry is: a SQLite file, or a schema of a PostgreSQL database. */
public sealed interface ButlerSource {
  /** A SQLite file. */
  record Sqlite(Path file) implements ButlerSource {
    @Override
    public Connection connect() throws SQLException {
      SQLiteConfig config = new SQLiteConfig();
      config.setReadOnly(true);
      config.setBusyTimeout(60_000);
      return config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
    }

    @Override
    public String table(String name) {
      return Login.quote(name);
    }

    @Override
    public String toString() {
      return file.toString();
    }
  }

  /** A schema, or with none the user's own search path. */
  record Postgres(Login login, @Nullable String schema) implements ButlerSource {
    @Override
    public Connection connect() throws SQLException {
      Connection connection = login.open();
      connection.setReadOnly(true);
      connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      // A database that has gone silent would otherwise be waited for without end.
      connection.setNetworkTimeout(Runnable::run, (int) Duration.ofHours(1).toMillis());
      return connection;
    }

    @Override
    public String table(String name) {
      return (schema == null ? "" : Login.quote(schema) + ".") + Login.quote(name);
    }

    @Override
    public String toString() {
      return login + (schema == null ? "" : ", schema " + schema);
    }
  }

  /** Opens the database for reading only. */
  Connection connect() throws SQLException;

  /** Returns the failure to report for an error of the database. */
  default Failure unreadable(SQLException cause) {
    // The classes of a lost connection, a cancelled transaction, a lack of room and a shutdown.
    boolean outage =
        String.valueOf(cause.getSQLState()).matches("(08|40|53|57)...")
            || Failure.reason(cause).contains("SQLITE_BUSY");
    return new Failure(
        ExitCode.FAILED, Messages.cannot("read " + this, Failure.reason(cause)), outage);
  }

  /** Returns a table's name in SQL. */
  String table(String name);
}

package io.armillary.bench.timing;

import io.armillary.cli.console.Failure;
import io.armillary.cli.database.Login;
import io.armillary.cli.host.Secrets;
import io.armillary.core.text.Messages;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * The name of a schema that is dropped when this is closed, or when this process is asked to end.
 */
final class ScratchSchema implements AutoCloseable {
  private final Login database;
  private final String name = "bench_" + Secrets.random().substring(0, 12);

  private volatile boolean dropped;

  ScratchSchema(Login database) {
    this.database = database;
    Runtime.getRuntime().addShutdownHook(new Thread(this::dropAtExit));
  }

  String name() {
    return name;
  }

  /** Returns the size of its tables and indexes. */
  long bytes() throws SQLException {
    try (Connection connection = database.open();
        Statement sql = connection.createStatement();
        ResultSet row =
            sql.executeQuery(
                "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relnamespace = '"
                    + name
                    + "'::regnamespace")) {
      row.next();
      return row.getLong(1);
    }
  }

  @Override
  public void close() throws SQLException {
    try (Connection connection = database.open();
        Statement sql = connection.createStatement()) {
      sql.execute("DROP SCHEMA IF EXISTS " + name + " CASCADE");
    }
    dropped = true;
  }

  private void dropAtExit() {
    try {
      if (!dropped) {
        close();
      }
    } catch (SQLException | Failure e) {
      System.err.println(Messages.cannot("drop the schema " + name, Failure.reason(e)));
    }
  }
}

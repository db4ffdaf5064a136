package io.armillary.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGNotification;
import org.postgresql.copy.CopyIn;
import org.postgresql.jdbc.PgConnection;
import org.postgresql.jdbc.PgResultSet;

/** Runs statements on one connection, in one transaction. Errors are {@link SqlFailure}s. */
public final class SqlSession {
  private static final int ROWS_PER_FETCH = 4096;
  private static final Pattern EXPECTED_ROWS = Pattern.compile(" rows=(\\d+)");

  /** Makes a value from the current row. */
  @FunctionalInterface
  public interface RowReader<T extends @Nullable Object> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final PgConnection driver;
  private final Cancellation cancellation;

  public SqlSession(Connection connection, Cancellation cancellation) throws SQLException {
    this.connection = connection;
    this.driver = Connector.driverOf(connection);
    this.cancellation = cancellation;
    cancellation.watch(driver);
  }

  public Connection connection() {
    return connection;
  }

  PgConnection driver() {
    return driver;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  /**
   * Lets each statement see all that committed before it, whatever the database's default. A writer
   * that has waited for another needs that. It must be the first statement of its transaction.
   */
  public void useReadCommitted() {
    execute(Sql.of("SET TRANSACTION ISOLATION LEVEL READ COMMITTED"));
  }

  /** Returns whether each statement sees all that committed before it. */
  public boolean isReadCommitted() {
    return strings(Sql.of("SHOW transaction_isolation")).contains("read committed");
  }

  /** Gives every statement one snapshot. It must be the first statement of its transaction. */
  public void useOneSnapshot() {
    execute(Sql.of("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"));
  }

  /** Returns how many rows the database expects of a query. */
  public double expectedRows(Sql query) {
    Matcher rows = EXPECTED_ROWS.matcher(strings(Sql.of("EXPLAIN {}", query)).get(0));
    return rows.find() ? Double.parseDouble(rows.group(1)) : 1;
  }

  /** Waits a while for a notification, and returns the payloads of those that came. */
  public List<String> awaitNotifications(Duration wait) {
    try {
      return Stream.of(driver.getNotifications((int) wait.toMillis()))
          .map(PGNotification::getParameter)
          .toList();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Streams the rows of a query. The action may run other statements. */
  public <T> void forEach(Sql query, RowReader<T> reader, Consumer<T> action) {
    forEach(query, ROWS_PER_FETCH, reader, action);
  }

  public <T> void forEach(Sql query, int rowsPerFetch, RowReader<T> reader, Consumer<T> action) {
    try (PreparedStatement statement = connection.prepareStatement(query.toString())) {
      bind(statement, query);
      statement.setFetchSize(rowsPerFetch);
      try (ResultSet pooled = statement.executeQuery()) {
        // A pool's wrapper costs more for each value than the driver does.
        ResultSet rows = pooled.unwrap(PgResultSet.class);
        while (rows.next()) {
          cancellation.check();
          action.accept(reader.read(rows));
        }
      }
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  public <T> List<T> list(Sql query, RowReader<T> reader) {
    List<T> all = new ArrayList<>();
    forEach(query, reader, all::add);
    return all;
  }

  public List<String> strings(Sql query) {
    return list(query, row -> row.getString(1));
  }

  public long number(Sql query) {
    return list(query, row -> row.getLong(1)).get(0);
  }

  public boolean exists(Sql query) {
    return list(Sql.of("SELECT EXISTS ({})", query), row -> row.getBoolean(1)).get(0);
  }

  /** Runs a statement, and returns how many rows it changed. */
  public long execute(Sql sql) {
    try (PreparedStatement statement = connection.prepareStatement(sql.toString())) {
      bind(statement, sql);
      statement.execute();
      return statement.getUpdateCount();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Loads rows into {@code target}, a table with its list of columns. */
  public void copy(Sql target, List<SqlType> types, Iterable<List<@Nullable Object>> rows) {
    try {
      CopyIn copy =
          driver
              .getCopyAPI()
              .copyIn(Sql.of("COPY {} FROM STDIN (FORMAT binary)", target).toString());
      try {
        BinaryCopy sender = new BinaryCopy(copy, types);
        for (List<@Nullable Object> row : rows) {
          sender.add(row);
        }
        sender.finish();
      } finally {
        if (copy.isActive()) {
          copy.cancelCopy();
        }
      }
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Returns a parameter as the driver takes it. */
  private @Nullable Object bindable(Sql.Parameter parameter) {
    try {
      String items = parameter.type() == SqlType.TIMESPAN ? "text" : parameter.type().sqlName();
      return parameter.array() ? driver.createArrayOf(items, parameter.value()) : parameter.value();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  private void bind(PreparedStatement statement, Sql sql) throws SQLException {
    cancellation.check();
    int position = 1;
    for (Sql.Parameter parameter : sql.parameters()) {
      statement.setObject(position++, bindable(parameter));
    }
  }
}

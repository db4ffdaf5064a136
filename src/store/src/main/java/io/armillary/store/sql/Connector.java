package io.armillary.store.sql;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import com.google.common.reflect.Reflection;
import io.armillary.store.config.StoreSettings;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Properties;
import org.postgresql.Driver;
import org.postgresql.PGProperty;
import org.postgresql.core.BaseConnection;
import org.postgresql.jdbc.PgConnection;

/** Opens the registry's own connections, on which no wait is without a bound. */
public final class Connector {
  private static final int LOGIN_SECONDS = 10;
  private static final int CHECK_SECONDS = 3;

  /**
   * Compiling costs more than our queries take, the best plan depends on the part of the sky, and
   * values that come as text must have all their digits, in one form.
   */
  private static final ImmutableList<String> SETTINGS =
      ImmutableList.of(
          "jit = off",
          "plan_cache_mode = force_custom_plan",
          "extra_float_digits = 3",
          "bytea_output = hex");

  /**
   * The driver's threshold for statements that are named, with binary results, from their first
   * use.
   */
  private static final int ALWAYS_PREPARE = -1;

  private Connector() {}

  /** Connects. A parameter of the URL wins over what this would choose. */
  public static Connection connect(String url, StoreSettings settings) throws SQLException {
    Properties properties = new Properties();
    settings.user().ifPresent(user -> PGProperty.USER.set(properties, user));
    settings.password().ifPresent(password -> PGProperty.PASSWORD.set(properties, password));
    PGProperty.APPLICATION_NAME.set(properties, "armillary");
    PGProperty.TCP_KEEP_ALIVE.set(properties, true);
    PGProperty.SOCKET_TIMEOUT.set(properties, LOGIN_SECONDS);
    PGProperty.CANCEL_SIGNAL_TIMEOUT.set(properties, CHECK_SECONDS);
    PGProperty.DISABLE_COLUMN_SANITISER.set(properties, true);
    PGProperty.PREPARE_THRESHOLD.set(properties, 0);
    // The driver's own complaint would quote the URL, and so perhaps a password.
    Properties given = Driver.parseURL(url, null);
    if (given == null) {
      throw new SQLException("its URL is not of the form jdbc:postgresql://HOST:PORT/DATABASE");
    }
    if (given.getProperty(PGProperty.PG_HOST.getName(), "").contains(",")) {
      PGProperty.CONNECT_TIMEOUT.set(properties, CHECK_SECONDS);
      // The driver would take the first host that answers, though it be a standby.
      if (!settings.readOnly() && settings.url().filter(url::equals).isPresent()) {
        PGProperty.TARGET_SERVER_TYPE.set(properties, "primary");
      }
    }
    PgConnection connection = (PgConnection) requireNonNull(new Driver().connect(url, properties));
    try {
      if (configure(connection) && !PGProperty.PREPARE_THRESHOLD.isPresent(given)) {
        connection.setPrepareThreshold(ALWAYS_PREPARE);
      }
      // Payara asks this when it first lends a connection, before the heartbeat can watch it. The
      // driver keeps the answer.
      connection.getMetaData().getClientInfoProperties().close();
      if (!PGProperty.SOCKET_TIMEOUT.isPresent(given)) {
        limitWaits(connection, settings.longestWait());
      }
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
    return withBoundedCheck(connection);
  }

  /**
   * Applies our settings to one transaction, unless they hold for the whole connection. They do not
   * on one of the deployer's own data source, or behind a pooler that may switch servers.
   */
  static void configureTransaction(PgConnection connection) throws SQLException {
    if (connection.getPrepareThreshold() != ALWAYS_PREPARE) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(assignments("SET LOCAL "));
      }
    }
  }

  /** Payara's pool unwraps only to an interface, and that to a proxy, so this takes two steps. */
  static PgConnection driverOf(Connection pooled) throws SQLException {
    return pooled.unwrap(BaseConnection.class).unwrap(PgConnection.class);
  }

  static void limitWaits(PgConnection connection, Duration limit) throws SQLException {
    connection.setNetworkTimeout(Runnable::run, Ints.saturatedCast(limit.toMillis()));
  }

  /**
   * Applies the settings, which PgBouncer would refuse as start-up options, and returns whether the
   * connection is direct. A pooler makes up a process id, and may lose named statements.
   */
  private static boolean configure(PgConnection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          assignments("SET ") + "; SET default_transaction_isolation = 'read committed'");
      try (ResultSet server = statement.executeQuery("SELECT pg_backend_pid()")) {
        return server.next() && server.getInt(1) == connection.getBackendPID();
      }
    }
  }

  private static String assignments(String command) {
    return SETTINGS.stream().map(command::concat).collect(joining("; "));
  }

  /** A server's pool tests a connection with no time limit, so one that is silent would hang it. */
  private static Connection withBoundedCheck(PgConnection connection) {
    return Reflection.newProxy(
        Connection.class,
        (proxy, method, arguments) -> {
          try {
            return switch (method.getName()) {
              case "isValid" -> connection.isValid(CHECK_SECONDS);
              case "equals" -> proxy == arguments[0];
              default -> method.invoke(connection, arguments);
            };
          } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
          }
        });
  }
}

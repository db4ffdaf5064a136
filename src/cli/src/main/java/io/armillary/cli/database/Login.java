package io.armillary.cli.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.text.Messages;
import java.io.IOException;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** How to reach a PostgreSQL database. Its URL and its text form hold no password. */
public record Login(String url, @Nullable String user, @Nullable String password) {
  private static final String PREFIX = "jdbc:postgresql:";

  /** Reads a JDBC URL, whose own user and password win over the given ones. */
  public static Login of(String url, @Nullable String user, @Nullable String password) {
    int query = url.indexOf('?');
    String base = query < 0 ? url : url.substring(0, query);
    if (!url.startsWith(PREFIX) || base.contains("@")) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot read the database's address: write it as jdbc:postgresql://HOST:PORT/DATABASE?user=NAME.");
    }
    StringJoiner kept = new StringJoiner("&", "?", "").setEmptyValue("");
    for (String parameter :
        Splitter.on('&').omitEmptyStrings().split(query < 0 ? "" : url.substring(query + 1))) {
      if (parameter.startsWith("user=")) {
        user = value(parameter);
      } else if (parameter.startsWith("password=")) {
        password = value(parameter);
      } else {
        kept.add(parameter);
      }
    }
    return new Login(base + kept, user, password);
  }

  /** Reads a JDBC URL, with the user and password of the environment unless it has its own. */
  public static Login of(String url) {
    return of(url, System.getenv("ARMILLARY_DB_USER"), System.getenv("ARMILLARY_DB_PASSWORD"));
  }

  /** Quotes the name of a schema, table or column for SQL. */
  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public Connection connect() throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("loginTimeout", "15");
    if (user != null) {
      properties.setProperty("user", user);
    }
    if (password != null) {
      properties.setProperty("password", password);
    }
    return DriverManager.getConnection(url, properties);
  }

  /** Connects, or fails with a line that names the database and the cause. */
  public Connection open() {
    try {
      return connect();
    } catch (SQLException e) {
      Throwable root = Throwables.getRootCause(e);
      throw new Failure(
          ExitCode.UNAVAILABLE,
          Messages.cannot(
              "reach the database " + this,
              Failure.reason(root instanceof IOException ? root : e).replace(url, toString())));
    }
  }

  @Override
  public String toString() {
    return url.replaceFirst("\\?.*", "");
  }

  private static String value(String parameter) {
    try {
      return URLDecoder.decode(parameter.substring(parameter.indexOf('=') + 1), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Failure(
          ExitCode.USAGE,
          "Cannot read the database's address: write % in a user or password as %25.");
    }
  }
}

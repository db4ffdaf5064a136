package io.armillary.tests.soak;

import io.armillary.cli.database.Login;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Secrets;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Optional;

/** One data folder and one port, served by one launcher after another, as under a supervisor. */
final class Site implements AutoCloseable {
  private static final int SPOOL_MB = 800;
  private final String token = Secrets.random();
  private final int port = Ports.free();
  private final Sandbox sandbox;
  private final Sizes sizes;
  private final Path data;
  private volatile RunningServer server;

  /** Launches the first server, with its temporary folder on a small disk. */
  Site(Sandbox sandbox, Sizes sizes, Path data) {
    this.sandbox = sandbox;
    this.sizes = sizes;
    this.data = data;
    sandbox.mount(spool(), SPOOL_MB);
    launch();
  }

  /** Launches a server, without waiting for it or for the one before. */
  void launch() {
    Map<String, String> settings =
        Map.of(
            "ARMILLARY_TOKEN",
            token,
            "ARMILLARY_MAX_QUERIES",
            "" + sizes.queries(),
            "JAVA_OPTS",
            "-Xmx512m -XX:TieredStopAtLevel=1");
    server =
        new RunningServer(
            sandbox.command(
                settings,
                Product.script().toString(),
                "serve",
                "--port",
                "" + port,
                "--data",
                data.toString()),
            sandbox.reach(data));
  }

  RunningServer server() {
    return server;
  }

  Sandbox sandbox() {
    return sandbox;
  }

  Path data() {
    return data;
  }

  Path spool() {
    return new DataFolder(data).scratch();
  }

  URI uri() {
    return URI.create("http://127.0.0.1:" + port + "/");
  }

  String token() {
    return token;
  }

  /** Returns the launcher's child that runs some program, if it is there. */
  Optional<ProcessHandle> child(String program) {
    return server
        .process()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/" + program))
        .findFirst();
  }

  Connection connect() throws IOException, SQLException {
    Path folder = sandbox.reach(data);
    String databasePort =
        Files.readAllLines(folder.resolve("database/postmaster.pid")).get(3).strip();
    return new Login(
            "jdbc:postgresql://127.0.0.1:" + databasePort + "/postgres",
            "armillary",
            Files.readString(folder.resolve("database.password")).strip())
        .connect();
  }

  /** Counts the server's connections to its database that meet a condition on pg_stat_activity. */
  long connections(String condition) {
    try (Connection connection = connect();
        Statement sql = connection.createStatement();
        ResultSet count =
            sql.executeQuery(
                "SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'client backend' AND application_name = 'armillary' AND pid <> pg_backend_pid() AND "
                    + condition)) {
      count.next();
      return count.getLong(1);
    } catch (IOException | SQLException e) {
      throw new AssertionError(e);
    }
  }

  long metric(String name) {
    return server.metric("armillary_" + name);
  }

  @Override
  public void close() {
    server.close();
  }
}

package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Suppliers;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The one server of these tests that has closed reads, low limits and a heap of 512 MB. */
final class Strict {
  static final String WRITER = "the-writers-token";
  static final String READER = "the-readers-token";
  static final String ORIGIN = "https://portal.example";
  static final int MAX_BODY = 24 << 20;
  static final int MAX_QUERIES = 6;

  private static final Supplier<RunningServer> SERVER =
      Suppliers.memoize(
          () ->
              RunningServer.start(
                  Map.of(
                      "JAVA_OPTS",
                      "-Xmx512m -XX:TieredStopAtLevel=1",
                      "ARMILLARY_TOKEN",
                      WRITER,
                      "ARMILLARY_READ_TOKEN",
                      READER,
                      "ARMILLARY_CORS_ORIGINS",
                      ORIGIN,
                      "ARMILLARY_HOSTS",
                      "sky.example",
                      "ARMILLARY_MAX_BODY_BYTES",
                      "" + MAX_BODY,
                      "ARMILLARY_MAX_QUERIES",
                      "" + MAX_QUERIES)));

  private Strict() {}

  static RunningServer server() {
    return SERVER.get();
  }

  static Call read(String path, String... parameters) {
    return Call.to(server(), path, parameters).token(READER);
  }

  static Call write(String path, String... parameters) {
    return Call.to(server(), path, parameters).token(WRITER);
  }

  /** Sends the start of a request over a socket with a small window, and leaves it open. */
  static Socket open(String requestLine, String host, String... headers) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout(120_000);
    socket.connect(new InetSocketAddress(server().uri().getHost(), server().uri().getPort()));
    String head =
        requestLine
            + " HTTP/1.1\r\nHost: "
            + host
            + "\r\nAuthorization: Bearer "
            + WRITER
            + "\r\n"
            + Stream.of(headers).map(header -> header + "\r\n").collect(joining())
            + "\r\n";
    socket.getOutputStream().write(head.getBytes(UTF_8));
    return socket;
  }

  static int status(Socket socket) throws IOException {
    return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
  }

  /** Holds up every query of a server's visits until the connection is closed. */
  static Connection lockVisits(RunningServer server) throws IOException, SQLException {
    Connection connection = database(server);
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute("LOCK TABLE armillary.visit");
    }
    return connection;
  }

  static Connection database(RunningServer server) throws IOException, SQLException {
    Path data = server.data();
    String port = Files.readAllLines(data.resolve("database/postmaster.pid")).get(3).strip();
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
        "armillary",
        Files.readString(data.resolve("database.password")).strip());
  }

  static double metric(String name) {
    return read("metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith("armillary_" + name))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }
}

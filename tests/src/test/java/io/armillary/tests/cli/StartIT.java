package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.armillary.cli.host.Ports;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class StartIT {
  private final String data = Product.temporaryFolder().resolve("data").toString();

  @Test
  void busyPortIsOneLine() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertOneLine(
          Product.run("serve", "--data", data, "--port", "" + taken.getLocalPort()),
          1,
          "the port is in use");
    }
  }

  @Test
  @Tag("system")
  void portThatIsTakenDuringTheStartIsOneLine() throws IOException {
    int port = Ports.free();
    CompletableFuture<Product.Result> start =
        CompletableFuture.supplyAsync(
            () -> Product.run("serve", "--data", data, "--port", "" + port));
    Product.await("the launcher has tried the port", () -> Files.exists(Path.of(data, "database")));
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    other.start();
    try {
      assertOneLine(start.join(), 1, "another program took the port");
    } finally {
      other.stop(0);
    }
  }

  @Test
  void dataFolderInUseIsOneLine() {
    RunningServer server = RunningServer.demo();
    assertOneLine(
        Product.run("serve", "--data", server.data().toString(), "--port", "0"),
        1,
        "another server is using it, at " + server.uri());
  }

  @Test
  void unreachableDatabaseIsOneLineWithoutItsPassword() {
    Product.Result result =
        Product.run(
            "serve",
            "--data",
            data,
            "--port",
            "0",
            "--db",
            "jdbc:postgresql://127.0.0.1:" + Ports.free() + "/x?user=me&password=hunter2");
    assertOneLine(result, 3, "Cannot reach the database jdbc:postgresql://127.0.0.1");
    assertThat(result.err()).doesNotContain("hunter2");
  }

  @Test
  void missingJavaIsOneLine() {
    assertOneLine(Product.run(Map.of("JAVA_HOME", data), "describe"), 1, "install a JDK");
  }

  @Test
  void badUniverseIsOneLine() throws IOException {
    Path file =
        Files.writeString(
            Product.temporaryFolder().resolve("u.yaml"),
            "elements: {a: {keys: [{name: id, type: int}], requires: [nope]}}");
    assertOneLine(
        Product.run("serve", "--data", data, "--port", "0", "--universe", file.toString()),
        1,
        "nope");
  }

  @Test
  void unknownOptionIsBadUsage() {
    Product.Result result = Product.run("serve", "--prot", "1");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("--prot", "armillary serve --help");
  }

  @Test
  void describeWorksThroughALinkAndEqualsTheServersElements() throws IOException {
    Path link =
        Files.createSymbolicLink(Product.temporaryFolder().resolve("a link"), Product.script());
    Product.Result result =
        Product.run(Product.command(Map.of(), List.of(link.toString(), "describe", "--json")));
    assertThat(new ObjectMapper().readTree(result.out()))
        .isEqualTo(RunningServer.demo().get("api/v1/elements").json());
  }

  @Test
  void secretsAreInNoCommandLineOrLog() throws IOException {
    RunningServer server = RunningServer.demo();
    String password = Files.readString(server.data().resolve("database.password")).strip();
    List<String> seen = new ArrayList<>(List.of(server.log()));
    server
        .process()
        .descendants()
        .forEach(child -> child.info().commandLine().ifPresent(seen::add));
    try (Stream<Path> logs = Files.list(server.data().resolve("logs"))) {
      for (Path log : logs.toList()) {
        seen.add(Files.readString(log));
      }
    }
    assertThat(String.join("\n", seen))
        .contains("payara-micro")
        .doesNotContain(password, server.token());
    for (String secret : List.of("token", "database.password", "database")) {
      assertThat(Files.getPosixFilePermissions(server.data().resolve(secret)))
          .allMatch(permission -> permission.name().startsWith("OWNER"));
    }
  }

  private static void assertOneLine(Product.Result result, int code, String text) {
    assertThat(result.err().lines()).singleElement().asString().contains(text);
    assertThat(result.code()).isEqualTo(code);
  }
}

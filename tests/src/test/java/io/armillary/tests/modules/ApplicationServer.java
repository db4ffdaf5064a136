package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.common.collect.Lists;
import io.armillary.cli.host.Tether;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An unpacked application server, and the commands that are run for it. */
final class ApplicationServer implements AutoCloseable {
  final Path home;
  final Map<String, String> environment =
      new HashMap<>(Map.of("JAVA_HOME", System.getProperty("java.home")));
  private final Path log;
  private Process process;

  ApplicationServer(String zip) throws IOException {
    Path folder = Product.temporaryFolder();
    run(
        Path.of(System.getProperty("java.home"), "bin", "jar").toString(),
        folder,
        "xf",
        Product.root().resolve("tests/target/servers").resolve(zip).toString());
    try (Stream<Path> unpacked = Files.list(folder)) {
      home =
          unpacked.filter(path -> Files.isDirectory(path.resolve("bin"))).findFirst().orElseThrow();
    }
    log = folder.resolve("console.log");
  }

  /** Runs one of the server's scripts to its end. */
  void script(String name, String... arguments) {
    run("sh", home, Lists.asList(name, arguments).toArray(String[]::new));
  }

  private void run(String program, Path folder, String... arguments) {
    Product.Result result =
        Product.run(
            Product.command(environment, Lists.asList(program, arguments))
                .directory(folder.toFile()));
    assertThat(result.code())
        .as(() -> result.out() + result.err() + (process == null ? "" : log()))
        .isZero();
  }

  /** Starts the server with one of its scripts, which must stay in the foreground. */
  void start(String... script) throws IOException {
    process =
        Tether.start(
            Product.command(environment, Lists.asList("sh", script))
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()),
            "TERM");
  }

  void await(String what, BooleanSupplier holds) {
    try {
      // A start takes up to a minute of processor time, and the machine may be busy.
      Product.await(what, Duration.ofMinutes(10), holds);
    } catch (AssertionError e) {
      throw new AssertionError(what + " never held: " + log(), e);
    }
  }

  String log() {
    return assertDoesNotThrow(() -> Files.readString(log));
  }

  void assertListensOnLoopbackOnly() {
    Set<String> owners =
        Stream.concat(Stream.of(process.toHandle()), process.descendants())
            .map(child -> "pid=" + child.pid() + ",")
            .collect(Collectors.toSet());
    List<String> sockets =
        Product.run(new ProcessBuilder("ss", "-Htulpn"))
            .out()
            .lines()
            .filter(line -> owners.stream().anyMatch(line::contains))
            .map(line -> line.split("\\s+")[4])
            .toList();
    assertThat(sockets)
        .isNotEmpty()
        .allMatch(address -> address.contains("127.0.0.1") || address.startsWith("[::1]"));
  }

  @Override
  public void close() {
    if (process != null) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      Tether.cut(process, Duration.ofSeconds(30));
    }
  }
}

package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.security.auth.module.UnixSystem;
import io.armillary.cli.host.Versions;
import io.armillary.tests.process.Product;
import io.armillary.tests.process.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each way to get the product, tried by an ordinary user in a folder with a space in its name. */
@Tag("system")
class PackagesIT {
  private static final boolean ROOT = new UnixSystem().getUid() == 0;
  private Path folder;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectory(Product.temporaryFolder().resolve("my survey"));
    Files.setPosixFilePermissions(folder.getParent(), PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  @Test
  void archiveRunsTheDemoFromAReadOnlyFolder() throws IOException {
    String name = "armillary-" + Versions.armillary();
    succeed(
        List.of("tar", "-xf", Product.root().resolve("dist/target/" + name + ".tar").toString()));
    succeed(List.of("mkdir", "-m", "777", "work"));
    Files.createSymbolicLink(folder.resolve("armillary"), Path.of(name, "armillary"));
    List<String> user =
        ROOT ? List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups") : List.of();
    assertThat(runDemo(user, "./armillary", "work/data")).doesNotContain("Building");
  }

  @Test
  void cloneBuildsItselfOnceAndRunsTheDemo() {
    succeed(List.of("git", "clone", "--quiet", Product.root().toUri().toString(), "clone"));
    // This user is not root, but can still read the Maven repository in root's home.
    List<String> user =
        ROOT
            ? List.of(
                "unshare",
                "--map-user=65534",
                "--map-group=65534",
                "env",
                "MAVEN_OPTS=-Duser.home=" + System.getProperty("user.home"))
            : List.of();
    assertThat(runDemo(user, "clone/armillary", "data")).startsWith("Building Armillary");
  }

  /** Returns what the server printed. */
  private String runDemo(List<String> user, String script, String data) {
    try (RunningServer server =
        new RunningServer(
                command(words(user, script, "serve", "--demo", "--port", "0", "--data", data)),
                folder.resolve(data))
            .awaitReady()) {
      Product.Result result =
          succeed(
              words(
                  user,
                  script,
                  "query",
                  "instrument",
                  "--fields",
                  "name",
                  "--order-by",
                  "instrument",
                  "--data",
                  data));
      assertThat(result.out().lines()).containsExactly("name", "DeepCam", "WideCam");
      assertThat(result.err()).isEmpty();
      assertThat(sockets(server)).hasSize(2).allMatch(line -> line.contains("127.0.0.1"));
      List<ProcessHandle> children = server.process().descendants().toList();
      server.close();
      assertThat(children).noneMatch(ProcessHandle::isAlive);
      return server.log();
    }
  }

  private List<String> sockets(RunningServer server) {
    List<String> owners =
        Stream.concat(Stream.of(server.process().toHandle()), server.process().descendants())
            .map(process -> "pid=" + process.pid() + ",")
            .toList();
    return succeed(List.of("ss", "-tulxpn"))
        .out()
        .lines()
        .filter(line -> owners.stream().anyMatch(line::contains))
        .toList();
  }

  private static List<String> words(List<String> user, String... words) {
    return Stream.concat(user.stream(), Stream.of(words)).toList();
  }

  private ProcessBuilder command(List<String> words) {
    return Product.command(Map.of(), words).directory(folder.toFile());
  }

  private Product.Result succeed(List<String> words) {
    Product.Result result = Product.run(command(words));
    assertThat(result.code()).as(result.err()).isZero();
    return result;
  }
}

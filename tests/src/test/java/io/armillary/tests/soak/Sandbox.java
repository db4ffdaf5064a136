package io.armillary.tests.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.tests.process.Product;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Namespaces in which servers have small disks and shared memory of their own. They outlast each
 * server, so what one leaves behind is still there to be counted.
 */
final class Sandbox implements AutoCloseable {
  private final Process holder;
  private final Optional<Path> namespace;

  Sandbox() throws IOException {
    holder =
        new ProcessBuilder(
                "unshare",
                "--map-root-user",
                "--mount",
                "--ipc",
                "sh",
                "-c",
                "echo ready; exec cat")
            .redirectErrorStream(true)
            .start();
    assertThat(holder.inputReader(UTF_8).readLine()).as("what unshare says").isEqualTo("ready");
    namespace = Optional.of(Files.readSymbolicLink(Path.of("/proc/" + holder.pid() + "/ns/ipc")));
    mount(Path.of("/dev/shm"), 1024);
  }

  /** Returns a command that runs inside. */
  ProcessBuilder command(Map<String, String> environment, String... words) {
    Stream<String> enter =
        Stream.of(
            "nsenter",
            "--target",
            "" + holder.pid(),
            "--user",
            "--mount",
            "--ipc",
            "--preserve-credentials");
    return Product.command(environment, Stream.concat(enter, Stream.of(words)).toList());
  }

  /** Returns the output of a command that runs inside, and must succeed. */
  String run(String... words) {
    Product.Result result = Product.run(command(Map.of(), words));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }

  /** Returns the path by which this process reaches one that is inside. */
  Path reach(Path inside) {
    return Path.of("/proc/" + holder.pid() + "/root" + inside);
  }

  void mount(Path folder, long megabytes) {
    run("mkdir", "-p", folder.toString());
    run(
        "mount",
        "-t",
        "tmpfs",
        "-o",
        "size=" + megabytes + "m,mode=700",
        "none",
        folder.toString());
  }

  /** Takes all but some bytes of the room on a folder's disk, until the result is closed. */
  Closeable fill(Path folder, long room) throws IOException {
    Path ballast = reach(folder).resolve("ballast");
    try (RandomAccessFile file = new RandomAccessFile(ballast.toFile(), "rw")) {
      byte[] block = new byte[1 << 20];
      assertThatThrownBy(
              () -> {
                while (true) {
                  file.write(block);
                }
              })
          .isInstanceOf(IOException.class);
      assertThat(ballast.toFile().getFreeSpace()).isZero();
      file.setLength(file.length() - room);
    }
    return () -> Files.delete(ballast);
  }

  /** Returns the live processes inside, whoever their parents now are. */
  List<ProcessHandle> processes() {
    return ProcessHandle.allProcesses()
        .filter(
            process ->
                process.pid() != holder.pid()
                    && namespace.equals(link(Path.of("/proc/" + process.pid() + "/ns/ipc"))))
        .toList();
  }

  /** Returns how many segments and files of shared memory there are. */
  long sharedMemory() throws IOException {
    try (Stream<Path> files = Files.list(reach(Path.of("/dev/shm")))) {
      return files.count() + run("cat", "/proc/sysvipc/shm").lines().skip(1).count();
    }
  }

  /** Returns the target of a link in /proc, unless it has gone or is another user's. */
  static Optional<Path> link(Path path) {
    try {
      return Optional.of(Files.readSymbolicLink(path));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  /**
   * Returns a process's command line, in which PostgreSQL says what it does; or nothing if it has
   * gone.
   */
  static String title(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"), ISO_8859_1)
          .replace('\0', ' ');
    } catch (IOException gone) {
      return "";
    }
  }

  @Override
  public void close() {
    processes().forEach(ProcessHandle::destroyForcibly);
    holder.destroyForcibly();
  }
}

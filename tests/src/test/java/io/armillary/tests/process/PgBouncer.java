package io.armillary.tests.process;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * The machine's own PgBouncer, on loopback and with its default settings, in front of a cluster.
 */
public final class PgBouncer implements AutoCloseable {
  private final int port = Ports.free();
  private final Process process;

  public PgBouncer(int target, String mode, String user, String password) throws IOException {
    Path folder = Product.temporaryFolder();
    Path users =
        Files.writeString(folder.resolve("users"), "\"" + user + "\" \"" + password + "\"\n");
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
            """
        [databases]
        * = host=127.0.0.1 port=%d
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = scram-sha-256
        auth_file = %s
        pool_mode = %s
        default_pool_size = 90
        """
                .formatted(target, port, users, mode));
    Path log = folder.resolve("log");
    process =
        Tether.start(
            new ProcessBuilder(
                    SystemPostgres.unprivileged("/usr/sbin/pgbouncer", settings.toString()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()),
            "TERM");
    Scratch.stopAtEnd(this::close);
    Product.await(
        "PgBouncer listens",
        () -> assertDoesNotThrow(() -> Files.readString(log)).contains("process up"));
  }

  public int port() {
    return port;
  }

  @Override
  public void close() {
    Tether.cut(process, Duration.ofSeconds(10));
  }
}

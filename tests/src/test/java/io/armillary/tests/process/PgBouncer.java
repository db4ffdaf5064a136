package io.armillary.tests.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The machine's own PgBouncer, on loopback and with its default settings, in front of a cluster.
 */
public final class PgBouncer implements AutoCloseable {
  private final int port = Ports.free();
  private final Process process;
  private final Path settings;
  private final String mode;
  private final String user;
  private final String password;

  public PgBouncer(int target, String mode, String user, String password) throws IOException {
    this.mode = mode;
    this.user = user;
    this.password = password;
    Path folder = Product.temporaryFolder();
    Files.writeString(folder.resolve("users"), "\"" + user + "\" \"" + password + "\"\n");
    settings = folder.resolve("pgbouncer.ini");
    configure(target);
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

  /** Lets transactions end, and makes new ones wait, so that no client loses its connection. */
  public void pause() {
    command("PAUSE");
  }

  /** Ends a pause, with another cluster behind it. */
  public void resume(int target) throws IOException {
    configure(target);
    command("RELOAD");
    command("RESUME");
  }

  private void command(String command) {
    Product.Result result =
        Product.run(
            Product.command(
                Map.of(
                    "PGHOST",
                    "127.0.0.1",
                    "PGPORT",
                    "" + port,
                    "PGUSER",
                    user,
                    "PGPASSWORD",
                    password),
                List.of(
                    SystemPostgres.PROGRAMS.resolve("psql").toString(),
                    "-Xc",
                    command,
                    "pgbouncer")));
    assertThat(result.code()).as(result.err()).isZero();
  }

  private void configure(int target) throws IOException {
    Files.writeString(
        settings,
        """
        [databases]
        * = host=127.0.0.1 port=%d
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = scram-sha-256
        auth_file = %s
        admin_users = %s
        pool_mode = %s
        default_pool_size = 90
        """
            .formatted(target, port, settings.resolveSibling("users"), user, mode));
  }

  @Override
  public void close() {
    Tether.cut(process, Duration.ofSeconds(10));
  }
}

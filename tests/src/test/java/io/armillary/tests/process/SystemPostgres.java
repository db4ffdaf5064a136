package io.armillary.tests.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.sun.security.auth.module.UnixSystem;
import io.armillary.cli.database.Login;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Secrets;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A cluster of the machine's own PostgreSQL, which has PostGIS and the client programs. It is for
 * system tests.
 */
public final class SystemPostgres implements AutoCloseable {
  public static final String USER = "test";
  public static final Path PROGRAMS =
      Path.of(System.getProperty("armillary.postgres.bin", "/usr/lib/postgresql/15/bin"));
  private final Path folder = Product.temporaryFolder().resolve("cluster");
  private final int port;
  private final String password;
  private Process process;

  private SystemPostgres(String password, int port) {
    this.port = port;
    this.password = password;
  }

  public static SystemPostgres create() throws IOException {
    SystemPostgres cluster = new SystemPostgres(Secrets.random(), Ports.free());
    Path file = Files.writeString(cluster.folder.resolveSibling("password"), cluster.password);
    cluster.run(
        "initdb",
        "-D",
        cluster.folder.toString(),
        "-U",
        USER,
        "--auth=scram-sha-256",
        "--pwfile=" + file,
        "--encoding=UTF8",
        "--locale=C",
        "--no-sync");
    cluster.start();
    return cluster;
  }

  /** Starts a streaming replica of this cluster. */
  public SystemPostgres replica() throws IOException {
    return replica(Ports.free());
  }

  public SystemPostgres replica(int replicaPort) throws IOException {
    SystemPostgres replica = new SystemPostgres(password, replicaPort);
    run(
        "pg_basebackup",
        "-D",
        replica.folder.toString(),
        "--write-recovery-conf",
        "--checkpoint=fast",
        "--no-sync");
    replica.start();
    return replica;
  }

  public int port() {
    return port;
  }

  public Login login() {
    return new Login("jdbc:postgresql://127.0.0.1:" + port + "/postgres", USER, password);
  }

  /** Returns the variables with which Armillary, and PostgreSQL's own programs, log in. */
  public Map<String, String> environment() {
    return Map.of(
        "ARMILLARY_DB_USER",
        USER,
        "ARMILLARY_DB_PASSWORD",
        password,
        "PGHOST",
        "127.0.0.1",
        "PGPORT",
        Integer.toString(port),
        "PGDATABASE",
        "postgres",
        "PGUSER",
        USER,
        "PGPASSWORD",
        password);
  }

  /** Runs one of PostgreSQL's programs, and returns its output. */
  public String run(String program, String... arguments) {
    Product.Result result = Product.run(command(program, arguments));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out().strip();
  }

  public String sql(String statement) {
    return run("psql", "-XAtc", statement);
  }

  /** Changes a setting of the running server. */
  public void set(String name, String value) {
    sql("ALTER SYSTEM SET " + name + " = '" + value + "'");
    sql("SELECT pg_reload_conf()");
    Product.await(name + " has changed", () -> sql("SHOW " + name).equals(value));
  }

  public ProcessHandle process() {
    return process.toHandle();
  }

  public void start() throws IOException {
    process =
        Tether.start(
            command(
                    "postgres",
                    "-D",
                    folder.toString(),
                    "-p",
                    Integer.toString(port),
                    "--listen_addresses=127.0.0.1",
                    "--unix_socket_directories=",
                    "--max_connections=200",
                    "--max_prepared_transactions=20")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolveSibling("log").toFile()),
            "QUIT");
    Scratch.stopAtEnd(this::close);
    Product.await("PostgreSQL answers", () -> Product.run(command("pg_isready")).code() == 0);
  }

  /** Stops at once, as in a crash. */
  @Override
  public void close() {
    Tether.cut(process, Duration.ofSeconds(30));
  }

  private ProcessBuilder command(String program, String... arguments) {
    return Product.command(
        environment(), unprivileged(PROGRAMS.resolve(program).toString(), arguments));
  }

  /** PostgreSQL and PgBouncer refuse to run as root. */
  static List<String> unprivileged(String program, String... arguments) {
    List<String> words =
        new ArrayList<>(new UnixSystem().getUid() == 0 ? List.of("unshare", "-U") : List.of());
    words.addAll(Lists.asList(program, arguments));
    return words;
  }
}

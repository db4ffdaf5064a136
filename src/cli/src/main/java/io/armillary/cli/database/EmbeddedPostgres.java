package io.armillary.cli.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.cli.console.Failure;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Secrets;
import io.armillary.cli.host.Tether;
import io.armillary.core.text.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A durable PostgreSQL in a folder, on a loopback port and behind a password. It is started again
 * if it dies, and stops when this process ends.
 */
public final class EmbeddedPostgres implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(40);
  private final Cluster cluster;
  private final PostgresPrograms programs;
  private final Consumer<String> log;
  private final int port = Ports.free();
  private final Login login;
  private @Nullable Process process;
  private boolean closed;

  private EmbeddedPostgres(Cluster cluster, PostgresPrograms programs, Consumer<String> log)
      throws IOException {
    this.cluster = cluster;
    this.programs = programs;
    this.log = log;
    this.login = cluster.login(port);
  }

  /**
   * Creates or recovers the database of a folder that nothing else uses, and waits until it
   * answers.
   */
  public static EmbeddedPostgres start(
      Installation installation, Path folder, Consumer<String> log) {
    try {
      Cluster cluster = new Cluster(Secrets.folder(folder).toRealPath());
      PostgresPrograms programs = new PostgresPrograms(installation, cluster.dataFolder());
      if (!cluster.exists()) {
        cluster.create(programs);
      }
      Cluster.checkVersion(cluster.path());
      cluster.awaitPredecessor();
      cluster.configure();
      Secrets.folder(new DataFolder(folder).logs());
      if (!Files.exists(cluster.passwordFile())) {
        cluster.resetPassword(programs, cluster.path());
      }
      EmbeddedPostgres database = new EmbeddedPostgres(cluster, programs, log);
      database.launch();
      Thread supervisor = new Thread(database::supervise, "database-supervisor");
      supervisor.setDaemon(true);
      supervisor.start();
      return database;
    } catch (IOException e) {
      throw Failure.cannot("start the database in " + folder, e);
    }
  }

  public Login login() {
    return login;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (process != null) {
      Tether.cut(process, PATIENCE);
    }
  }

  private void launch() throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      long logged = Files.exists(cluster.log()) ? Files.size(cluster.log()) : 0;
      if (answers(spawn())) {
        return;
      }
      String output =
          MoreFiles.asByteSource(cluster.log()).slice(logged, 1 << 20).asCharSource(UTF_8).read();
      // The workers of a killed server take a moment to notice.
      if (!output.contains("pre-existing shared memory") || System.nanoTime() - deadline > 0) {
        throw new IOException(PostgresPrograms.explain(output));
      }
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(500));
    }
  }

  private synchronized Process spawn() throws IOException {
    if (closed) {
      throw new IOException("it is being stopped");
    }
    List<String> arguments =
        List.of(
            "-D",
            cluster.path().toString(),
            "-p",
            Integer.toString(port),
            "--listen_addresses=" + Ports.LOOPBACK,
            "--unix_socket_directories=",
            "--fsync=on",
            "--synchronous_commit=on",
            "--full_page_writes=on");
    // SIGINT is PostgreSQL's fast shutdown: it rolls back open transactions, and closes cleanly.
    process =
        Tether.start(
            programs
                .command("postgres", arguments)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(cluster.log().toFile())),
            "INT");
    return process;
  }

  /** Waits for as long as recovery takes, and returns false if the server ends instead. */
  private boolean answers(Process server) throws IOException {
    while (!Tether.ends(server, Duration.ofMillis(50))) {
      try {
        login.connect().close();
        return true;
      } catch (SQLException e) {
        if (String.valueOf(e.getSQLState()).startsWith("28")) {
          Tether.cut(server, PATIENCE);
          throw new IOException(
              "it refuses the password. Delete "
                  + cluster.passwordFile()
                  + " to have a new one made",
              e);
        }
      }
    }
    return false;
  }

  private synchronized Optional<Process> running() {
    return closed ? Optional.empty() : Optional.ofNullable(process);
  }

  private void supervise() {
    String reported = "";
    for (Optional<Process> server = running(); server.isPresent(); server = running()) {
      server.get().onExit().join();
      // A signal to the whole process group reaches the database before it reaches close().
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      if (running().isEmpty()) {
        return;
      }
      try {
        cluster.awaitPredecessor();
        launch();
        log.accept("The database had stopped, and is running again.");
        reported = "";
      } catch (IOException e) {
        String message = Messages.cannot("start the database again", Failure.reason(e));
        if (!message.equals(reported) && running().isPresent()) {
          log.accept(message);
        }
        reported = message;
      }
    }
  }
}

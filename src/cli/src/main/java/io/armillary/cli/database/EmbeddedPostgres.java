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
  private static final Duration TIMEOUT = Duration.ofSeconds(40);
  private final DatabaseFiles files;
  private final PostgresPrograms programs;
  private final Consumer<String> log;
  private final int port = Ports.free();
  private final Login login;
  private @Nullable Process process;
  private boolean closed;

  private EmbeddedPostgres(DatabaseFiles files, PostgresPrograms programs, Consumer<String> log)
      throws IOException {
    this.files = files;
    this.programs = programs;
    this.log = log;
    this.login = files.login(port);
  }

  /** Starts a folder's database with the PostgreSQL that last ran it, or else the bundled one. */
  public static EmbeddedPostgres start(
      Installation installation, Path folder, Consumer<String> log) {
    return start(new PostgresChoice(installation, null), folder, log);
  }

  /** Creates or recovers the database in a folder that the caller has claimed, and starts it. */
  public static EmbeddedPostgres start(PostgresChoice postgres, Path folder, Consumer<String> log) {
    try {
      DatabaseFiles files = new DatabaseFiles(Secrets.folder(folder).toRealPath());
      PostgresPrograms programs = postgres.programsFor(files.path(), files.dataFolder());
      if (!files.exists()) {
        files.create(programs);
      }
      files.awaitPreviousServer();
      files.configure();
      Secrets.folder(new DataFolder(folder).logs());
      if (!Files.exists(files.passwordFile())) {
        files.resetPassword(programs, files.path());
      }
      EmbeddedPostgres database = new EmbeddedPostgres(files, programs, log);
      database.launch();
      PostgresChoice.remember(programs, files.path());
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
      Tether.cut(process, TIMEOUT);
    }
  }

  private void launch() throws IOException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (true) {
      long logged = Files.exists(files.log()) ? Files.size(files.log()) : 0;
      if (awaitConnection(spawn())) {
        return;
      }
      String output =
          MoreFiles.asByteSource(files.log()).slice(logged, 1 << 20).asCharSource(UTF_8).read();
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
            files.path().toString(),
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
                .redirectOutput(ProcessBuilder.Redirect.appendTo(files.log().toFile())),
            "INT");
    return process;
  }

  /** Waits for as long as recovery takes, and returns false if the server ends instead. */
  private boolean awaitConnection(Process server) throws IOException {
    while (!Tether.ends(server, Duration.ofMillis(50))) {
      try {
        login.connect().close();
        return true;
      } catch (SQLException e) {
        if (String.valueOf(e.getSQLState()).startsWith("28")) {
          Tether.cut(server, TIMEOUT);
          throw new IOException(
              "it refuses the password. Delete " + files.passwordFile() + " to have a new one made",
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
        files.awaitPreviousServer();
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

package io.armillary.cli.database;

import com.google.common.primitives.Longs;
import com.google.common.util.concurrent.Uninterruptibles;
import com.sun.management.OperatingSystemMXBean;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Secrets;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The files of the embedded database (its cluster) in a data folder. */
record DatabaseFiles(Path dataFolder) {
  static final String USER = "armillary";

  Path path() {
    return dataFolder.resolve("database");
  }

  /** Returns where a database is put together, so that {@link #path} is whole or absent. */
  Path partial() {
    return dataFolder.resolve("database.partial");
  }

  Path passwordFile() {
    return dataFolder.resolve("database.password");
  }

  Path log() {
    return dataFolder.resolve("logs/database.log");
  }

  boolean exists() {
    return Files.exists(path());
  }

  Login login(int port) throws IOException {
    return new Login(
        "jdbc:postgresql://" + Ports.LOOPBACK + ":" + port + "/postgres",
        USER,
        Files.readString(passwordFile()).strip());
  }

  /** Returns how to reach the database, if it is running. */
  Optional<Login> runningLogin() throws IOException {
    List<String> lines = lockLines();
    return postmaster().isPresent() && lines.size() > 3
        ? Optional.of(login(Integer.parseInt(lines.get(3).strip())))
        : Optional.empty();
  }

  void create(PostgresPrograms programs) throws IOException {
    Installation.deleteTree(partial());
    Secrets.write(passwordFile(), Secrets.random());
    programs.run(
        "initdb",
        List.of(
            "-D",
            partial().toString(),
            "-U",
            USER,
            "--auth=scram-sha-256",
            "--pwfile=" + passwordFile(),
            "--encoding=UTF8",
            "--locale=C",
            "--data-checksums"),
        "");
    promotePartial(programs);
  }

  void promotePartial(PostgresPrograms programs) throws IOException {
    PostgresChoice.remember(programs, partial());
    Files.move(partial(), path(), StandardCopyOption.ATOMIC_MOVE);
    Secrets.force(dataFolder);
  }

  /**
   * Gives the stopped database in {@code folder} a new password, recovering it first if need be.
   */
  void resetPassword(PostgresPrograms programs, Path folder) throws IOException {
    String password = Secrets.random();
    programs.run(
        "postgres",
        List.of(
            "--single",
            "-D",
            folder.toString(),
            "-c",
            "exit_on_error=on",
            "-c",
            "log_min_error_statement=panic",
            "postgres"),
        "ALTER ROLE " + USER + " PASSWORD '" + password + "'\n");
    Secrets.write(passwordFile(), password);
  }

  /** Writes the tuning. What an operator puts in postgresql.auto.conf overrides it. */
  void configure() throws IOException {
    long megabytes =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 20;
    String text =
        String.format(
            Locale.ROOT,
            """
        # Armillary writes this file at each start. Put your own settings in postgresql.auto.conf.
        max_connections = 120
        shared_buffers = %dMB
        effective_cache_size = %dMB
        work_mem = 32MB
        maintenance_work_mem = 256MB
        max_wal_size = 4GB
        checkpoint_timeout = 15min
        random_page_cost = 1.1
        jit = off
        client_connection_check_interval = 2s
        log_min_messages = log
        log_min_error_statement = panic
        log_checkpoints = off
        timezone = UTC
        log_timezone = UTC""",
            Math.max(64, Math.min(megabytes / 8, 4096)),
            megabytes / 2);
    Path file = path().resolve("postgresql.conf");

    if (!Files.exists(file) || !Files.readString(file).strip().equals(text)) {
      Secrets.write(file, text);
    }
  }

  /**
   * Clears the way for a start. The caller has claimed the data folder, so a database that still
   * runs here is one whose launcher was killed, and is already shutting down.
   */
  void awaitPreviousServer() throws IOException {
    for (int tenths = 0; postmaster().isPresent(); tenths++) {
      if (tenths == 600) {
        postmaster().ifPresent(ProcessHandle::destroyForcibly);
      }
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
    }
    // PostgreSQL would take a zombie, or another process with the same id, for a live server.
    // Its check of shared memory still keeps it from starting while an old worker lives.
    Files.deleteIfExists(lockFile());
  }

  private Optional<ProcessHandle> postmaster() throws IOException {
    return lockLines().stream()
        .findFirst()
        .map(line -> Longs.tryParse(line.strip()))
        .flatMap(ProcessHandle::of)
        .filter(this::usesThisFolder);
  }

  private boolean usesThisFolder(ProcessHandle process) {
    return process
        .info()
        .commandLine()
        .filter(line -> line.contains("postgres") && line.contains(" -D " + path() + " "))
        .isPresent();
  }

  private List<String> lockLines() throws IOException {
    try {
      return Files.readAllLines(lockFile(), StandardCharsets.ISO_8859_1);
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  private Path lockFile() {
    return path().resolve("postmaster.pid");
  }
}

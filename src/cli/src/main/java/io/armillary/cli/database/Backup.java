package io.armillary.cli.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Progress;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Secrets;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Copies the embedded database into a zip file while it runs: its files, and the write-ahead log
 * that makes them consistent.
 */
public final class Backup {
  /** The last entry of a backup, so one that has it is whole. */
  static final String LABEL = "backup_label";

  /** What PostgreSQL makes anew, or what belongs to the running server alone. */
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "(pg_(wal|replslot|dynshmem|notify|serial|snapshots|stat_tmp|subtrans)/.*)|postmaster\\..*|backup_label.*|.*pgsql_tmp.*|.*pg_internal\\.init.*");

  private static final Pattern FIRST_SEGMENT =
      Pattern.compile("START WAL LOCATION: \\S+ \\(file (\\w+)\\)");
  private final Path root;
  private final ZipOutputStream zip;

  private Backup(Path root, OutputStream out) {
    this.root = root;
    this.zip = new ZipOutputStream(new BufferedOutputStream(out, 1 << 16));
    zip.setLevel(Deflater.BEST_SPEED);
  }

  /** Writes a new file that only its owner can read. It appears whole or not at all. */
  public static void write(PostgresChoice postgres, DataFolder data, Path file) {
    String action = "back up " + data.path();
    if (!FolderDatabase.exists(data)) {
      throw Failure.cannot(
          action,
          "it holds no embedded database. For a server with --db, use PostgreSQL's own tools");
    }
    if (Files.exists(file)) {
      throw Failure.cannot(action, file + " exists already");
    }
    try (FolderDatabase database = new FolderDatabase(postgres, data)) {
      write(new DatabaseFiles(data.path().toRealPath()), database.login(), file.toAbsolutePath());
    } catch (IOException | SQLException e) {
      throw Failure.cannot(action, e);
    }
  }

  private static void write(DatabaseFiles files, Login login, Path file)
      throws IOException, SQLException {
    Path folder = requireNonNull(file.getParent()).toRealPath();
    if (folder.startsWith(files.path())) {
      throw new IOException("the backup cannot be put inside the database's own folder");
    }
    Path partial = Files.createTempFile(folder, ".backup", ".partial");
    partial.toFile().deleteOnExit();
    try (Connection connection = login.open();
        OutputStream out = Files.newOutputStream(partial)) {
      new Backup(files.path(), out).copy(connection);
    }
    Secrets.force(partial);
    Files.move(partial, file);
    Secrets.force(folder);
  }

  private void copy(Connection connection) throws IOException, SQLException {
    try (Statement sql = connection.createStatement();
        Progress bar = Progress.ofBytes("Backing up", -1)) {
      // The slot keeps the log from being recycled for as long as this connection lasts.
      sql.execute(
          "SELECT pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)");
      sql.execute("SELECT pg_backup_start('armillary', true)");
      copyTree(root, bar);
      String label;
      String last;
      try (ResultSet row =
          sql.executeQuery("SELECT labelfile, pg_walfile_name(lsn) FROM pg_backup_stop(false)")) {
        row.next();
        label = row.getString(1);
        last = row.getString(2);
      }
      String first = FIRST_SEGMENT.matcher(label).results().findFirst().orElseThrow().group(1);
      for (Path segment : list(root.resolve("pg_wal"))) {
        String name = String.valueOf(segment.getFileName());
        if (name.length() == first.length()
            && name.compareTo(first) >= 0
            && name.compareTo(last) <= 0) {
          copyFile(segment, bar);
        }
      }
      // Fails if the connection, and with it the slot, was lost meanwhile.
      sql.execute("SELECT 1");
      zip.putNextEntry(new ZipEntry(LABEL));
      zip.write(label.getBytes(UTF_8));
      zip.close();
    }
  }

  private void copyTree(Path folder, Progress bar) throws IOException {
    for (Path path : list(folder)) {
      String name = root.relativize(path).toString();
      if (LEFT_OUT.matcher(name).matches()) {
        continue;
      }
      try {
        if (Files.isDirectory(path)) {
          zip.putNextEntry(new ZipEntry(name + "/"));
          copyTree(path, bar);
        } else {
          copyFile(path, bar);
        }
      } catch (NoSuchFileException expected) {
        // The file was dropped during the backup, and replaying the log drops it too.
      }
    }
  }

  private void copyFile(Path file, Progress bar) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      zip.putNextEntry(new ZipEntry(root.relativize(file).toString()));
      in.transferTo(bar.counting(zip));
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.sorted().toList();
    }
  }
}

package io.armillary.cli.database;

import static java.util.Objects.requireNonNull;

import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Progress;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Secrets;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** Makes a data folder's database from a {@link Backup}. */
public final class Restore {
  private Restore() {}

  /** Unpacks and recovers a backup. It never replaces a database, and a failure leaves none. */
  public static void read(PostgresChoice postgres, Path file, DataFolder data) {
    String action = "restore " + file;
    if (!Files.isRegularFile(file)) {
      throw Failure.cannot(action, "there is no such file");
    }
    try (Closeable claim = data.claim()) {
      DatabaseFiles files = new DatabaseFiles(data.path().toRealPath());
      if (files.exists()) {
        throw Failure.cannot(
            action, data.path() + " holds a database already. Restore into a new data folder");
      }
      try {
        Installation.deleteTree(files.partial());
        unpack(file, Secrets.folder(files.partial()));
        PostgresPrograms programs = postgres.programsFor(files.partial(), files.dataFolder());
        files.resetPassword(programs, files.partial());
        files.promotePartial(programs);
      } finally {
        Installation.deleteTree(files.partial());
      }
    } catch (ZipException | EOFException e) {
      throw Failure.cannot(action, "it is damaged or cut short");
    } catch (IOException e) {
      throw Failure.cannot(action, e);
    }
  }

  /** The files need no fsync here, since PostgreSQL's recovery starts by syncing them all. */
  private static void unpack(Path file, Path folder) throws IOException {
    try (ZipInputStream zip =
            new ZipInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16));
        Progress bar = Progress.ofBytes("Restoring", -1)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path target = folder.resolve(entry.getName()).normalize();
        if (!target.startsWith(folder)) {
          throw new IOException("it names a file outside the database");
        }
        Secrets.folder(entry.isDirectory() ? target : requireNonNull(target.getParent()));
        if (!entry.isDirectory()) {
          bar.advance(Files.copy(zip, target));
        }
      }
    }
    if (!Files.exists(folder.resolve(Backup.LABEL))) {
      throw new IOException("it is not a whole backup made by armillary backup");
    }
  }
}

package io.armillary.cli.database;

import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the PostgreSQL for a database: the one that the user gives, else the installed one that
 * last ran it, else the bundled one.
 */
public record PostgresChoice(Installation installation, @Nullable Path given) {
  /** It lies among the database's own files, so that a backup carries it. */
  private static final String NOTE = "armillary.postgres";

  /** The first version that has the functions with which a backup is taken. */
  private static final int OLDEST = 15;

  /**
   * Returns the programs for the database in a folder, which need not exist yet.
   *
   * @throws IOException if they are missing, or are not of the major version that wrote it
   */
  PostgresPrograms programsFor(Path database, Path dataFolder) throws IOException {
    Optional<Path> noted = noted(database);
    PostgresPrograms programs;
    if (given != null) {
      programs = PostgresPrograms.installed(givenBin(given.toAbsolutePath().normalize()));
    } else if (noted.isPresent()) {
      programs = PostgresPrograms.installed(stillThere(noted.get(), database));
    } else {
      programs = PostgresPrograms.bundled(installation, dataFolder);
    }
    checkVersion(programs, database);
    return programs;
  }

  /** Notes in a database's folder which installed PostgreSQL has run it. */
  static void remember(PostgresPrograms programs, Path database) throws IOException {
    Optional<Path> bin = programs.installedBin();
    // An unchanged note is left alone, so that a database still starts on a full disk.
    if (bin.isPresent() && !bin.equals(noted(database))) {
      Secrets.write(database.resolve(NOTE), bin.get().toString());
    }
  }

  private static Path givenBin(Path folder) throws IOException {
    Path bin = hasPrograms(folder) ? folder : folder.resolve("bin");
    if (!hasPrograms(bin)) {
      throw new IOException(
          folder
              + " is not a PostgreSQL server: neither it nor its bin folder holds postgres and initdb");
    }
    return bin;
  }

  private static Optional<Path> noted(Path database) throws IOException {
    Path note = database.resolve(NOTE);
    return Files.exists(note)
        ? Optional.of(Path.of(Files.readString(note).strip()))
        : Optional.empty();
  }

  private static Path stillThere(Path bin, Path database) throws IOException {
    if (!hasPrograms(bin)) {
      throw new IOException(
          "it was made with PostgreSQL "
              + writtenBy(database)
              + " in "
              + bin
              + ", which is not there now. Install that version, and give its folder with --postgres");
    }
    return bin;
  }

  private static boolean hasPrograms(Path bin) {
    return Files.isRegularFile(bin.resolve("postgres"))
        && Files.isRegularFile(bin.resolve("initdb"));
  }

  private static void checkVersion(PostgresPrograms programs, Path database) throws IOException {
    int version = programs.majorVersion();
    String holder = programs.installedBin().map(Path::toString).orElse("this release");
    if (version < OLDEST) {
      throw new IOException(
          holder + " has PostgreSQL " + version + ", and Armillary needs " + OLDEST + " or later");
    }
    if (Files.exists(database) && !writtenBy(database).equals(Integer.toString(version))) {
      throw new IOException(
          "PostgreSQL "
              + writtenBy(database)
              + " wrote it, and "
              + holder
              + " has "
              + version
              + ". Run it with the version that wrote it, which --postgres can name. To change versions, use armillary copy");
    }
  }

  private static String writtenBy(Path database) throws IOException {
    return Files.readString(database.resolve("PG_VERSION")).strip();
  }
}

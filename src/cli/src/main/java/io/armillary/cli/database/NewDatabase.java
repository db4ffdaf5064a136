package io.armillary.cli.database;

import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.host.DataFolder;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Secrets;
import io.armillary.core.text.Messages;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.function.Function;

/** Makes the embedded database of a data folder, which appears only once it has been filled. */
public final class NewDatabase {
  private static final int TENTHS_TO_WAIT = 600;

  private NewDatabase() {}

  /**
   * Runs {@code work} on an empty database, which is kept if that returns. None is ever replaced.
   */
  public static <T> T fill(PostgresChoice postgres, DataFolder data, Function<Login, T> work)
      throws IOException {
    try (Closeable claim = data.claim()) {
      refuseToReplace(data);
      DatabaseFiles files = new DatabaseFiles(data.path().toRealPath());
      DatabaseFiles draft = new DatabaseFiles(files.partial());
      awaitPreviousTry(draft);
      try {
        Installation.deleteTree(draft.dataFolder());
        T result;
        try (EmbeddedPostgres database =
            EmbeddedPostgres.start(postgres, draft.dataFolder(), Terminal::log)) {
          result = work.apply(database.login());
        }
        Files.move(draft.passwordFile(), files.passwordFile(), StandardCopyOption.ATOMIC_MOVE);
        Files.move(draft.path(), files.path(), StandardCopyOption.ATOMIC_MOVE);
        Secrets.force(files.dataFolder());
        return result;
      } finally {
        Installation.deleteTree(draft.dataFolder());
      }
    }
  }

  /** Throws if a folder has a database. */
  public static void refuseToReplace(DataFolder data) {
    if (FolderDatabase.exists(data)) {
      throw new Failure(
          ExitCode.CONFLICT,
          Messages.cannot(
              "make a database in " + data.path(),
              "it holds one already. Choose a new data folder"));
    }
  }

  /** The initdb or the server of a try that was killed takes a moment to end. */
  private static void awaitPreviousTry(DatabaseFiles draft) {
    String option = " -D " + draft.path();
    for (int tenths = 0;
        tenths < TENTHS_TO_WAIT
            && ProcessHandle.allProcesses()
                .anyMatch(process -> process.info().commandLine().orElse("").contains(option));
        tenths++) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
    }
  }
}

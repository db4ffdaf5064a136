package io.armillary.cli.database;

import com.google.common.io.Closer;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.host.DataFolder;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/**
 * The embedded database of a data folder, for a command: its server's, or else one started for it.
 */
public final class FolderDatabase implements Closeable {
  private final Closer started = Closer.create();
  private final boolean served;
  private final Login login;

  /** Reaches the database of a folder that {@link #exists has one}. */
  public FolderDatabase(PostgresChoice postgres, DataFolder data) throws IOException {
    Optional<Login> running = new DatabaseFiles(data.path().toRealPath()).runningLogin();
    served = running.isPresent();
    try {
      login = running.orElseGet(() -> start(postgres, data));
    } catch (RuntimeException e) {
      started.close();
      throw e;
    }
  }

  public static boolean exists(DataFolder data) {
    return new DatabaseFiles(data.path()).exists();
  }

  public Login login() {
    return login;
  }

  /** Returns whether it was running already. */
  public boolean isServed() {
    return served;
  }

  @Override
  public void close() throws IOException {
    started.close();
  }

  private Login start(PostgresChoice postgres, DataFolder data) {
    started.register(data.claim());
    EmbeddedPostgres database = EmbeddedPostgres.start(postgres, data.path(), Terminal::log);
    started.register(database::close);
    return database.login();
  }
}

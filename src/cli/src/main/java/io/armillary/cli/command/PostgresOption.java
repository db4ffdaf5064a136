package io.armillary.cli.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says which PostgreSQL runs the embedded database. */
final class PostgresOption {
  @Option(
      names = "--postgres",
      paramLabel = "DIR",
      description =
          "An installed PostgreSQL to run the embedded database, such as /usr/lib/postgresql/15. Default: the one that last ran it, else the bundled one.")
  private @Nullable Path folder;

  @Nullable Path folder() {
    return folder;
  }
}

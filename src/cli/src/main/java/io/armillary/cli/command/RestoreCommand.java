package io.armillary.cli.command;

import io.armillary.cli.database.PostgresChoice;
import io.armillary.cli.database.Restore;
import io.armillary.cli.host.Installation;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Restores the embedded database. */
@Command(
    name = "restore",
    description = "Make a new data folder from a backup.",
    footer = {
      "  armillary restore registry.zip --data /srv/restored",
      "  armillary serve --data /srv/restored"
    })
final class RestoreCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "A file that armillary backup wrote.")
  private Path file = Path.of("");

  @Mixin private DataOption data;
  @Mixin private PostgresOption postgres;

  @Override
  public void run() {
    Restore.read(
        new PostgresChoice(Installation.current(), postgres.folder()), file, data.folder());
    System.out.println("Restored " + file + " into " + data.folder().path());
  }
}

package io.armillary.cli.command;

import io.armillary.cli.database.Backup;
import io.armillary.cli.database.PostgresChoice;
import io.armillary.cli.host.Installation;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Backs up the embedded database. */
@Command(
    name = "backup",
    description = "Copy the embedded database to a new file. The server may be running.",
    footer = "  armillary backup registry.zip --data /srv/registry")
final class BackupCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "The file to write.")
  private Path file = Path.of("");

  @Mixin private DataOption data;
  @Mixin private PostgresOption postgres;

  @Override
  public void run() {
    Backup.write(
        new PostgresChoice(Installation.current(), postgres.folder()), data.folder(), file);
    System.out.println("Backed up " + data.folder().path() + " to " + file);
  }
}

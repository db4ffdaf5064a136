package io.armillary.cli.command;

import io.armillary.cli.host.DataFolder;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option that names the data folder. */
final class DataOption {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The server's data folder. Default: armillary-data.")
  private Path path = Path.of("armillary-data");

  DataFolder folder() {
    return new DataFolder(path);
  }
}

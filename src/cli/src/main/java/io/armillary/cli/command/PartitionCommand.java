package io.armillary.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.TextTable;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Has a server partition a table. */
@Command(
    name = "partition",
    description =
        "Partition a large table by ranges of its parent's key. Its rows stay where they are, and new partitions are made as parents arrive.",
    footer = {"  armillary partition visit_detector_region --width 1000000000"})
final class PartitionCommand implements Callable<Integer> {
  @Parameters(paramLabel = "ELEMENT", description = "The element whose table to partition.")
  private String element = "";

  @Option(
      names = "--width",
      required = true,
      paramLabel = "N",
      description =
          "How many values of the key one partition takes. For ids such as 2025090100001, 1000000000 is a year.")
  private long width;

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    JsonNode answer =
        RegistryClient.json(
            server
                .registry()
                .post(RegistryClient.route("partitions/" + element, "width", width), new byte[0]));
    System.out.println(
        TextTable.printable(
            element
                + " is partitioned by "
                + answer.path("key").asText()
                + ", in ranges of "
                + width
                + "."));
    return 0;
  }
}

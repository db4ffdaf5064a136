package io.armillary.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.cli.client.RegistryClient;
import io.armillary.core.definition.Definition;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends a definition to a server. */
@Command(
    name = "define",
    description = "Store a sky map or a camera, and make its records, in one transaction.",
    footer = {
      "  armillary define skymap.yaml",
      "  armillary define camera.yaml",
      "  armillary import pointings.csv --camera MyCam"
    })
final class DefineCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "YAML or JSON, or - for standard input.")
  private String file = "";

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description =
          "replace overwrites a stored definition and its records; skip_existing keeps stored records. By default either is a conflict if it differs.")
  private @Nullable String mode;

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    RegistryClient registry = server.registry();
    byte[] json = Definition.read(InputFiles.text(file)).json().getBytes(UTF_8);
    String route = RegistryClient.route("definitions", "mode", mode);
    CountsTable.print(RegistryClient.json(registry.post(route, json)).path("elements"));
    return 0;
  }
}

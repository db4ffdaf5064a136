package io.armillary.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.TextTable;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Has a server verify its registry. */
@Command(
    name = "check",
    description =
        "Verify a running registry's schema, parents and sky index. Exits with 1 if there is a problem.",
    footer = {"  armillary check", "  armillary check --data /srv/registry"})
final class CheckCommand implements Callable<Integer> {
  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    JsonNode problems = RegistryClient.json(server.registry().get("check")).path("problems");
    if (!problems.isArray()) {
      throw Failure.cannot("check the registry", "the server's answer has no list of problems");
    }
    problems.forEach(problem -> System.out.println(TextTable.printable(problem.asText())));
    if (problems.isEmpty()) {
      System.out.println("The schema, the parents and the sky index are sound.");
    }
    return problems.isEmpty() ? 0 : ExitCode.FAILED.code();
  }
}

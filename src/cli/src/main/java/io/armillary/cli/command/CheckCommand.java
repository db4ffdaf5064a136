package io.armillary.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.armillary.cli.client.Registry;
import io.armillary.cli.console.Exit;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Table;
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
    JsonNode problems = Registry.json(server.registry().get("check")).path("problems");
    if (!problems.isArray()) {
      throw Failure.cannot("check the registry", "the server's answer has no list of problems");
    }
    problems.forEach(problem -> System.out.println(Table.printable(problem.asText())));
    if (problems.isEmpty()) {
      System.out.println("The schema, the parents and the sky index are sound.");
    }
    return problems.isEmpty() ? 0 : Exit.FAILED.code();
  }
}

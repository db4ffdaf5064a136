package io.armillary.cli.command;

import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Writes the jar of a registry's JPA entities. */
@Command(
    name = "entities",
    description =
        "Write a jar of JPA entities for a running registry's universe, schema and sky index.",
    footer = {"  armillary entities survey-entities.jar"})
final class EntitiesCommand implements Callable<Integer> {
  @Parameters(paramLabel = "JAR", description = "The file to write. One that exists is replaced.")
  private Path jar = Path.of("");

  @Mixin private ServerOption server;

  @Override
  public Integer call() throws IOException {
    Path partial = jar.resolveSibling(jar.getFileName() + ".partial");
    try (InputStream answer = server.registry().get("entities")) {
      Files.copy(answer, partial, StandardCopyOption.REPLACE_EXISTING);
      Files.move(partial, jar, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw Failure.cannot("write " + jar, e);
    } finally {
      Files.deleteIfExists(partial);
    }
    return 0;
  }
}

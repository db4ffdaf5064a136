package io.armillary.cli.server;

import io.armillary.cli.console.Failure;
import io.armillary.cli.host.Installation;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** Prepares Armillary's WAR, and what {@code --deploy} names, for Payara Micro. */
final class Deployables {
  private static final String WAR = "armillary.war";
  private static final String LIBRARIES = "libraries";
  private static final String COMMANDS = "commands.asadmin";

  private Deployables() {}

  /**
   * Returns Micro's arguments. It copies each file, since Micro gives a colon in a path a meaning.
   */
  static List<String> arguments(Installation installation, List<Path> modules, Path scratch)
      throws IOException {
    SlimWar.write(installation.war(), scratch.resolve(WAR), scratch.resolve(LIBRARIES));
    List<String> arguments = new ArrayList<>(List.of("--deploy", WAR + ":/"));
    if (!modules.isEmpty()) {
      // Deployments can only share classes that the server itself loads: the API, and the driver.
      // The WAR keeps its own copy, because Payara looks for application exceptions there.
      Files.copy(installation.apiJar(), scratch.resolve("armillary-api.jar"));
      Files.copy(installation.driverJar(), scratch.resolve("postgresql.jar"));
      arguments.addAll(List.of("--addLibs", "armillary-api.jar:postgresql.jar"));
    }
    for (Path module : modules) {
      String name = String.valueOf(module.getFileName());
      if (name.endsWith(".jar")) {
        addLibrary(module, name, scratch);
      } else if (name.endsWith(".asadmin")) {
        Files.writeString(
            scratch.resolve(COMMANDS),
            Files.readString(module) + "\n",
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
      } else if (name.matches("[^:]+\\.war") && !Files.exists(scratch.resolve(name))) {
        Files.copy(module, scratch.resolve(name));
        arguments.addAll(List.of("--deploy", "./" + name));
      } else {
        throw Failure.cannot(
            "deploy " + module,
            "it needs a name of its own that ends in .war, .jar or .asadmin and has no colon");
      }
    }
    if (Files.exists(scratch.resolve(COMMANDS))) {
      arguments.addAll(List.of("--postbootcommandfile", COMMANDS));
    }
    return arguments;
  }

  private static void addLibrary(Path jar, String name, Path scratch) throws IOException {
    try (FileSystem archive = FileSystems.newFileSystem(scratch.resolve(WAR))) {
      Path inside = archive.getPath("WEB-INF/lib", name);
      if (Files.exists(inside) || Files.exists(scratch.resolve(LIBRARIES).resolve(name))) {
        throw Failure.cannot("deploy " + jar, "Armillary has a library of that name already");
      }
      Files.copy(jar, inside);
    }
  }
}

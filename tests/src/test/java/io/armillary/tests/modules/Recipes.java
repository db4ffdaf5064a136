package io.armillary.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.tests.process.Product;
import io.armillary.tests.process.SystemPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** The blocks of docs/java.md that set a server up, with a test's own database filled in. */
final class Recipes {
  private Recipes() {}

  /** Returns the commands of the block whose first line is the comment {@code title}. */
  static List<String> commands(String title, SystemPostgres database) throws IOException {
    List<String> lines = Files.readAllLines(Product.root().resolve("docs/java.md"));
    assertThat(lines).contains("# " + title);
    return lines.stream()
        .dropWhile(line -> !line.equals("# " + title))
        .skip(1)
        .takeWhile(line -> !line.equals("```"))
        .map(
            line ->
                line.replace("HOST", "127.0.0.1")
                    .replace("PORT", Integer.toString(database.port()))
                    .replace("USER", SystemPostgres.USER)
                    .replace("SECRET", database.login().password())
                    .replace("DATABASE", "postgres")
                    .replace("=postgresql.jar", "=" + Product.installation().driverJar()))
        .toList();
  }

  /** Returns a data source's commands, and the same again for the probe's second database. */
  static List<String> withOther(String title, SystemPostgres database) throws IOException {
    List<String> commands = commands(title, database);
    return Stream.concat(
            commands.stream(),
            commands.stream()
                .filter(line -> line.contains("dimensions"))
                .map(
                    line ->
                        line.replace("dimensions", "other")
                            .replaceAll("(/|Name=)postgres\\b", "$1other")))
        .toList();
  }
}

package io.armillary.tests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.armillary.cli.command.Armillary;
import io.armillary.cli.command.Simulator;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Holds the commands to a record of the released ones, where an option that takes a value ends in
 * =.
 */
class ReleasedCommandsTest {
  @Test
  void everyReleasedCommandStillTakesItsOptionsAndNeedsNoMore() throws IOException {
    Map<String, CommandLine> commands =
        new CommandLine(Armillary.class)
            .addSubcommand(Simulator.installed().benchCommand())
            .getSubcommands();
    List<String> released =
        Files.readAllLines(
            Product.root().resolve("tests/src/test/resources/released/commands-1.0.0.txt"));
    assertThat(released).isNotEmpty();
    for (String line : released) {
      List<String> words = Splitter.on(' ').splitToList(line);
      assertThat(commands).containsKey(words.get(0));
      CommandSpec command = commands.get(words.get(0)).getCommandSpec();
      assertThat(options(command))
          .as(line)
          .containsAll(words.stream().filter(word -> word.startsWith("-")).toList());
      long parameters = words.stream().skip(1).filter(word -> !word.startsWith("-")).count();
      assertThat(command.positionalParameters())
          .as(line)
          .hasSizeGreaterThanOrEqualTo((int) parameters);
      assertThat(
              command.args().stream()
                  .filter(argument -> argument.required() && argument.group() == null))
          .as(line)
          .hasSizeLessThanOrEqualTo((int) parameters);
    }
  }

  private static Stream<String> options(CommandSpec command) {
    return command.options().stream()
        .flatMap(
            option ->
                Stream.of(option.names())
                    .map(name -> option.arity().max() > 0 ? name + "=" : name));
  }
}

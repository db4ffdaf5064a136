package io.armillary.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class TextTableTest {
  @Test
  void numbersAlignRightAndTextLeft() {
    TextTable table = new TextTable(List.of("name", "id"));
    table.add(List.of("a", "1"));
    table.add(List.of("longer", "1234"));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    table.print(new PrintStream(out, true, UTF_8));
    assertThat(out.toString(UTF_8).lines())
        .containsExactly("name      id", "------  ----", "a          1", "longer  1234");
  }

  @Test
  void controlCharactersCannotReachTheTerminal() {
    assertThat(TextTable.printable("é" + (char) 27 + "[2J" + (char) 7))
        .isEqualTo("é\\u001b[2J\\u0007");
  }

  @Test
  void lineSeparatorsOfUnicodeAreSpelledOut() {
    assertThat(TextTable.printable("a\u2028b\u2029c\u0085")).isEqualTo("a\\u2028b\\u2029c\\u0085");
  }
}

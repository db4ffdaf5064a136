package io.armillary.core.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.value.Hash;
import java.io.StringReader;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class YamlStreamTest {
  @Test
  void quotesTagsAndMergesAreHonoured() {
    ParsedValue root =
        read(
            """
        base: &base {a: 1, b: 2}
        merged: {<<: *base, b: ~}
        quoted: 'null'
        hash: !!binary |
          AP8=
        time: !butler_time/tai/iso '2020-01-01 00:00:00.5'
        """);
    assertThat(root.get("merged").get("a").integer()).isEqualTo(1);
    assertThat(root.get("merged").get("b").isAbsent()).isTrue();
    assertThat(root.get("quoted").string()).isEqualTo("null");
    assertThat(root.get("hash").value()).isEqualTo(Hash.fromHex("00ff"));
    assertThat(root.get("time").string()).isEqualTo("2020-01-01 00:00:00.5 TAI");
  }

  @Test
  void aTagNeverChoosesAClass() {
    assertThat(read("!!java.lang.StringBuilder [a]").value())
        .isEqualTo(List.of(UntypedText.ofYaml("a")));
  }

  @Test
  void aListLongerThanAnyNodeCanBeWalkedAndSkipped() {
    YamlStream stream =
        new YamlStream(new StringReader("- [" + "0,\n ".repeat(Json.MAX_VALUES) + "0]\n- last\n"));
    assertThat(stream.enterList()).isTrue();
    stream.skip();
    assertThat(stream.line()).isEqualTo(Json.MAX_VALUES + 2);
    assertThat(stream.read()).isEqualTo(UntypedText.ofYaml("last"));
    assertThat(stream.leave()).isTrue();
  }

  @Test
  void charactersBeyondTheBasicPlaneSurviveAnyBufferBoundary() {
    String text = "x" + "\uD83D\uDD2D".repeat(3000);
    assertThat(List.of(read(text).string(), read(" " + text).string())).containsOnly(text);
  }

  static Stream<Arguments> refused() {
    return Stream.of(
        Arguments.of("# nothing", "the file is empty"),
        Arguments.of("a: 1\n---\nb: 2", "second YAML document"),
        Arguments.of("a: 1\na: 2", "line 2: a is given twice"),
        Arguments.of("a: 1\n b: [", "line 2, column"),
        Arguments.of("a: !!binary '*'", "not base64"),
        Arguments.of("&a [*a]", "no finished anchor"),
        Arguments.of("[".repeat(5000), "nested more than 256"),
        Arguments.of(
            chain(60, before -> "[".repeat(200) + before + "]".repeat(200)) + "? *a60\n: x",
            "nested more than 256"),
        Arguments.of(chain(30, before -> "[" + (before + ",").repeat(9) + "]"), "more than"),
        Arguments.of("a: '" + "x ".repeat(1 << 20), "is a quote left open?"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("refused")
  void badOrOversizedYamlIsRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  /** Returns anchors that each wrap an alias of the one before. */
  private static String chain(int length, UnaryOperator<String> wrap) {
    return "a0: &a0 x\n"
        + IntStream.rangeClosed(1, length)
            .mapToObj(i -> "a" + i + ": &a" + i + " " + wrap.apply("*a" + (i - 1) + " ") + "\n")
            .collect(joining());
  }

  private static ParsedValue read(String text) {
    YamlStream stream = new YamlStream(new StringReader(text));
    ParsedValue root = new ParsedValue("", stream.read());
    stream.finish();
    return root;
  }
}

package io.armillary.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class JsonTest {
  @Test
  void numbersAreExactAndMayBeNan() {
    ParsedValue root =
        Json.read(
            "{\"id\": 9223372036854775807, \"a\": NaN, \"b\": \"-Infinity\", \"c\": Infinity}");
    assertThat(root.get("id").integer()).isEqualTo(Long.MAX_VALUE);
    assertThat(Stream.of("a", "b", "c").map(key -> root.get(key).number()))
        .containsExactly(Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  @Test
  void aValueOfTheWrongTypeIsNamedByItsPath() {
    ParsedValue root = Json.read("{\"a\": {\"b\": [\"1\", 9223372036854775808]}, \"limt\": 1}");
    List<ParsedValue> items = root.get("a").get("b").items();
    assertThatThrownBy(() -> items.get(0).integer())
        .hasMessage("a.b[0] must be a whole number of at most 64 bits, not '1'");
    assertThatThrownBy(() -> items.get(1).integer())
        .hasMessageContaining("not 9223372036854775808");
    assertThatThrownBy(() -> root.get("c").get("d").string()).hasMessage("c.d is missing");
    assertThatThrownBy(() -> root.only(List.of("a", "limit")))
        .hasMessageEndingWith("Did you mean limit?");
  }

  static Stream<Arguments> refused() {
    return Stream.of(
        Arguments.of("", "it is empty"),
        Arguments.of("{}\n{}", "line 2"),
        Arguments.of("{\"a\": 1, \"a\": 2}", "'a' is given twice"),
        Arguments.of("{\"a\": [1", "line 1, column 9"),
        Arguments.of("[1e999]", "too large for a float"),
        Arguments.of("{'a': 1}", "line 1, column 2"),
        Arguments.of("[1] // note", "line 1"),
        Arguments.of("[+1]", "line 1"),
        Arguments.of("[".repeat(100_000), "nesting depth"),
        Arguments.of("1".repeat(100_000), "Number value length"),
        Arguments.of("\"" + "x".repeat(1 << 21) + "\"", "String value length"),
        Arguments.of("[" + "0,".repeat(Json.MAX_VALUES) + "0]", "more than 1000000 values"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("refused")
  void badOrOversizedJsonIsRefusedWithoutNamingTheParser(String text, String cause) {
    assertThatThrownBy(() -> Json.read(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause)
        .message()
        .doesNotContain("Feature", "Source", "`");
  }

  @Test
  void generatorEscapesLineBreaksInNamesAndValuesAndNoOtherLetter() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JsonGenerator json = Json.generator(out)) {
      json.writeStartObject();
      json.writeStringField("\u2029", "é\u0085\u2028".repeat(5000));
      json.writeEndObject();
    }
    assertThat(out.toString(UTF_8))
        .isEqualTo("{\"\\u2029\":\"" + "é\\u0085\\u2028".repeat(5000) + "\"}");
  }
}

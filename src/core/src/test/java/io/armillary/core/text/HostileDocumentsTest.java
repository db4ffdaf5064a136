package io.armillary.core.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidRecordException;
import io.armillary.core.definition.Definition;
import io.armillary.core.export.ExportFile;
import io.armillary.core.record.Samples;
import java.io.StringReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON and YAML that a fuzzer or a careless program might send. */
class HostileDocumentsTest {
  @Test
  void itemsBelowLongKeysDoNotEachHoldTheirPath() {
    String key = "k".repeat(1000);
    ParsedValue node =
        Json.read(
            ("{\"" + key + "\":").repeat(250)
                + "["
                + "1,".repeat(500_000)
                + "1]"
                + "}".repeat(250));
    for (int depth = 0; depth < 250; depth++) {
      node = node.get(key);
    }
    ParsedValue last = node.items().get(500_000);
    assertThatThrownBy(last::string)
        .message()
        .endsWith("k[500000] must be a string, not 1")
        .hasSizeLessThan(1000);
  }

  @Test
  void valuesOfAnExportsHeaderAreCountedTogether() {
    String yaml = "a: &a [" + "1,".repeat(400_000) + "]\nb: *a\nc: *a\ndata: []";
    assertThatThrownBy(() -> ExportFile.read(TextSource.of(yaml), Samples.UNIVERSE))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("one mapping holds more than 1000000 values");
  }

  @Test
  void escapeBeyondUnicodeIsBadYaml() {
    assertThatThrownBy(() -> yaml("\"\\UFFFFFFFF\"")).hasMessageContaining("bad YAML");
  }

  @Test
  void longYamlValueKeepsItsPairsOfSurrogatesAndTheCountOfLines() {
    String value = "x" + "🔭".repeat(30_000);
    assertThat(yaml("'" + value + "'")).isEqualTo(value);
    assertThatThrownBy(() -> yaml("a: " + value + "\r\nb: 1\rc: 2\n\nd: ]"))
        .hasMessageStartingWith("line 5, column 4");
    assertThatThrownBy(() -> yaml("a: \u0001")).hasMessageContaining("special characters");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kind: 3", "kind: true", "{kind: a, ? KEY : 1}"})
  void definitionThatCouldNotBeReadBackIsRefusedAtOnce(String text) {
    assertThatThrownBy(() -> Definition.read(TextSource.of(text.replace("KEY", "k".repeat(1025)))))
        .isInstanceOf(InvalidRecordException.class);
  }

  @Test
  void badBase64IsRefusedInOurOwnWords() {
    assertThat(Json.read("[\"AQI=\"]").items().get(0).base64()).containsExactly(1, 2);
    assertThatThrownBy(() -> Json.read("{\"a\": \"A Q\"}").get("a").base64())
        .hasMessage("a must be base64, not 'A Q'");
  }

  private static Object yaml(String text) {
    return new YamlStream(new StringReader(text)).read();
  }
}

package io.armillary.core.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.TextSource;
import org.junit.jupiter.api.Test;

class DefinitionTest {
  private static Definition read(String text) {
    return Definition.read(TextSource.of(text));
  }

  @Test
  void layoutOrderAndSpellingOfNumbersMakeNoDifference() {
    Definition yaml = read("# A comment.\nkind: k\nsize: 1.0\nparts:\n  - {x: 2.50}\nnone:\n");
    assertThat(
            yaml.differenceFrom(
                read("{\"parts\": [{\"x\": 25e-1}], \"size\": 1, \"kind\": \"k\"}")))
        .isEmpty();
    assertThat(yaml.differenceFrom(read(yaml.json()))).isEmpty();
  }

  @Test
  void differenceNamesItsPlaceAndBothValues() {
    Definition stored = read("{kind: k, parts: [{x: 1}, {x: 2}]}");
    assertThat(read("{kind: k, parts: [{x: 1}, {x: 3}]}").differenceFrom(stored))
        .contains("parts[1].x is 2, not 3");
    assertThat(read("{kind: k}").differenceFrom(stored))
        .contains("parts is a list of 2, not left out");
  }

  @Test
  void namesThatYamlWouldTakeForNumbersStayAsWritten() {
    assertThat(read("{kind: k, names: [1_54, 007, no, 0x1F, '5', 5, true]}").json())
        .isEqualTo("{\"kind\":\"k\",\"names\":[\"1_54\",\"007\",\"no\",\"0x1F\",\"5\",5,true]}");
  }

  @Test
  void badYamlIsRefusedWithItsLine() {
    assertThatThrownBy(() -> read("kind: k\nsize: [1\n"))
        .isInstanceOf(InvalidRecordException.class)
        .hasMessageContaining("line 3");
    assertThatThrownBy(() -> read("- kind")).hasMessageContaining("must be a mapping");
    assertThatThrownBy(() -> read("size: 1")).hasMessageContaining("kind is missing");
  }

  @Test
  void sizeIsBoundedBeforeAndAfterAliasesExpand() {
    assertThatThrownBy(() -> read("kind: k\n#" + "x".repeat(Definition.MAX_BYTES)))
        .isInstanceOf(LimitExceededException.class);
    assertThatThrownBy(
            () -> read("kind: &a " + "x".repeat(10_000) + "\nb: [" + "*a,".repeat(500) + "]"))
        .isInstanceOf(LimitExceededException.class);
  }
}

package io.armillary.api.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HashTest {
  @Test
  void hashesAreOrderedAsUnsignedBytes() {
    assertThat(Stream.of("ff", "7F00", "7f", "80").map(Hash::fromHex).sorted().map(Hash::toString))
        .containsExactly("7f", "7f00", "80", "ff");
  }

  @ParameterizedTest
  @ValueSource(strings = {"abc", "0x12", "zz"})
  void textThatIsNotPairsOfHexDigitsIsRefused(String text) {
    assertThatThrownBy(() -> Hash.fromHex(text)).hasMessageContaining("pairs of hex digits");
  }
}

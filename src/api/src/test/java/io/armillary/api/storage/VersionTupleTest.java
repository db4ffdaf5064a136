package io.armillary.api.storage;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionTupleTest {
  @ParameterizedTest
  @CsvSource({
    "2.3.9, true, true",
    "2.2.0, true, false",
    "2.4.0, false, false",
    "1.3.0, false, false",
    "3.3.0, false, false"
  })
  void anOlderMinorVersionCanBeReadButNotWritten(String stored, boolean reads, boolean writes) {
    VersionTuple code = new VersionTuple(2, 3, 1);
    assertThat(code.supports(VersionTuple.parse(stored), false)).isEqualTo(reads);
    assertThat(code.supports(VersionTuple.parse(stored), true)).isEqualTo(writes);
  }
}

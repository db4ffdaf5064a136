package io.armillary.web.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Counts bytes, which no load on the machine changes. {@code .ci/fuzz growth} measures the time.
 */
class GrowthTest {
  @ParameterizedTest
  @MethodSource("io.armillary.web.fuzz.GrowingInputs#all")
  void tenTimesTheInputAllocatesAboutTenTimesAsMuchAtMost(GrowingInput input) throws IOException {
    long[] bytes = input.costs(Fuzzer.THREADS::getCurrentThreadAllocatedBytes, 1);
    assertThat((double) bytes[1] / bytes[0])
        .as("%s", input)
        .isLessThanOrEqualTo(GrowingInput.MOST_GROWTH);
  }
}

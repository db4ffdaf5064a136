package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.armillary.api.error.InvalidRecordException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the targets of {@code .ci/fuzz} in working order. */
class FuzzerTest {
  static Set<String> targets() {
    return Fuzzer.TARGETS.keySet();
  }

  @ParameterizedTest
  @MethodSource("targets")
  void seedIsAcceptedAndItsHalfIsAtWorstRefused(String name) throws IOException {
    FuzzTarget target = Fuzzer.TARGETS.get(name).get();
    assertThat(target.seeds()).isNotEmpty();
    for (byte[] seed : target.seeds()) {
      assertThatCode(() -> target.read(seed))
          .as(new String(seed, UTF_8))
          .doesNotThrowAnyException();
      assertThatCode(() -> Fuzzer.test(target, Arrays.copyOf(seed, seed.length / 2)))
          .doesNotThrowAnyException();
    }
  }

  @Test
  void errorThatIsNotOursIsAFinding() {
    RuntimeException foreign =
        catchThrowableOfType(NumberFormatException.class, () -> Long.parseLong("x"));
    for (RuntimeException failure :
        List.of(
            foreign,
            new IllegalStateException(),
            new InvalidRecordException(foreign.getMessage(), foreign))) {
      assertThatThrownBy(() -> Fuzzer.checkRefusal(failure)).isSameAs(failure);
    }
  }
}

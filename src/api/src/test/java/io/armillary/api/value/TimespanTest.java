package io.armillary.api.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TimespanTest {
  private final Timespan span = new Timespan(10, 20);

  @Test
  void aSpanHoldsItsBeginAndNotItsEnd() {
    assertThat(LongStream.range(0, 30).filter(span::contains).toArray())
        .isEqualTo(LongStream.range(10, 20).toArray());
    assertThat(span.overlaps(new Timespan(19, 30))).isTrue();
    assertThat(span.overlaps(new Timespan(20, 30))).isFalse();
  }

  @Test
  void allEmptySpansAreEqualAndOverlapNothing() {
    assertThat(new Timespan(15, 15)).isEqualTo(new Timespan(9, 3)).isEqualTo(Timespan.EMPTY);
    assertThat(Timespan.UNBOUNDED.overlaps(Timespan.EMPTY)).isFalse();
    assertThat(Timespan.EMPTY.overlaps(Timespan.UNBOUNDED)).isFalse();
    assertThat(Timespan.EMPTY.contains(0)).isFalse();
  }

  @Test
  void aSpanIsShownAsDates() {
    assertThat(new Timespan(-1, Timespan.NO_END))
        .hasToString("[1969-12-31T23:59:59.999999999, unbounded) TAI");
  }
}

package io.armillary.core.expression;

import io.armillary.core.time.TimeText;

/** An instant, in TAI nanoseconds since 1970. */
public record Moment(long tai) implements Comparable<Moment> {
  @Override
  public int compareTo(Moment other) {
    return Long.compare(tai, other.tai);
  }

  @Override
  public String toString() {
    return "T'" + TimeText.format(tai) + "/tai'";
  }
}

package io.armillary.api.value;

public record Timespan(long begin, long end) {
  public static final long NO_BEGIN = Long.MIN_VALUE;
  public static final long NO_END = Long.MAX_VALUE;
  public static final Timespan UNBOUNDED = new Timespan(NO_BEGIN, NO_END);

  public static final Timespan EMPTY = new Timespan(0, 0);

  public Timespan {}

  public boolean isEmpty() {
    throw null;
  }

  public boolean contains(long instant) {
    throw null;
  }

  public boolean overlaps(Timespan other) {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}

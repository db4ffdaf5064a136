package io.armillary.core.time;

import io.armillary.api.value.Timespan;

/** Timespans as the Butler counts them: in nanoseconds of TAI, from 1970 to 2100. */
public final class ButlerTimes {
  /** The Butler's first instant. As a beginning it stands for no bound. */
  public static final long FIRST = 0;

  /** The Butler's last instant, 2100-01-01. As an end it stands for no bound. */
  public static final long LAST = 4_102_444_800_000_000_000L;

  private ButlerTimes() {}

  /** Returns the timespan that a Butler means by two bounds. */
  public static Timespan timespan(long begin, long end) {
    return begin >= end
        ? Timespan.EMPTY
        : new Timespan(
            begin <= FIRST ? Timespan.NO_BEGIN : begin, end >= LAST ? Timespan.NO_END : end);
  }

  /** Returns the Butler's two bounds for the part of a timespan that lies in its years. */
  public static long[] bounds(Timespan span) {
    long begin = Math.max(FIRST, span.begin());
    long end = Math.min(LAST, span.end());
    return begin < end ? new long[] {begin, end} : new long[] {LAST, FIRST};
  }

  /** Returns the bounds that Arrow holds: the Butler's, but with times outside its years kept. */
  public static long[] toArrow(Timespan span) {
    return span.isEmpty()
        ? bounds(span)
        : new long[] {
          span.begin() == Timespan.NO_BEGIN && span.end() > FIRST ? FIRST : span.begin(),
          span.end() == Timespan.NO_END && span.begin() < LAST ? LAST : span.end()
        };
  }

  /** Reads what {@link #toArrow} or a Butler wrote. */
  public static Timespan ofArrow(long begin, long end) {
    return begin >= end
        ? Timespan.EMPTY
        : new Timespan(
            begin == FIRST ? Timespan.NO_BEGIN : begin, end == LAST ? Timespan.NO_END : end);
  }
}

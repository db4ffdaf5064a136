package io.armillary.core.time;

import io.armillary.api.dimension.Words;
import java.time.Instant;
import java.time.LocalDate;
import org.threeten.extra.scale.UtcRules;

/** A time scale in which dates can be given. */
public enum TimeScale {
  TAI,
  TT,
  /** With leap seconds. Before 1972 it is taken to be a steady 10 s behind TAI. */
  UTC;

  static final long SECOND = 1_000_000_000L;
  static final long DAY = 86_400 * SECOND;
  static final long MJD_OF_1970 = 40_587;
  private static final long TT_AHEAD = 32_184_000_000L;
  private static final long FIRST_DAY = LocalDate.of(1700, 1, 1).toEpochDay();
  private static final long LAST_DAY = LocalDate.of(2199, 12, 31).toEpochDay();

  public static TimeScale named(String name) {
    for (TimeScale scale : values()) {
      if (scale.name().equalsIgnoreCase(name)) {
        return scale;
      }
    }
    throw new IllegalArgumentException("a time scale is utc, tai or tt, not " + Words.show(name));
  }

  public static long tai(Instant instant) {
    return UTC.tai(
        Math.floorDiv(instant.getEpochSecond(), 86_400),
        Math.floorMod(instant.getEpochSecond(), 86_400) * SECOND + instant.getNano());
  }

  /** Returns the instant at some nanoseconds into a day of this scale, counted from 1970. */
  long tai(long epochDay, long nanoOfDay) {
    if ((epochDay < FIRST_DAY || epochDay > LAST_DAY)
        && !(this == TAI && isInRangeInAnotherScale(epochDay, nanoOfDay))) {
      throw outOfRange();
    }
    long behind =
        switch (this) {
          case TAI -> 0;
          case TT -> -TT_AHEAD;
          case UTC -> UtcRules.system().getTaiOffset(epochDay + MJD_OF_1970) * SECOND;
        };
    return epochDay * DAY + nanoOfDay + behind;
  }

  /** Times are written in TAI, and the first in TT and the last in UTC must be read back too. */
  private static boolean isInRangeInAnotherScale(long taiDay, long nanoOfDay) {
    return (taiDay == FIRST_DAY - 1 && nanoOfDay >= DAY - TT_AHEAD)
        || (taiDay == LAST_DAY + 1 && taiDay * DAY + nanoOfDay < UTC.tai(LAST_DAY, DAY));
  }

  long lengthOfDay(long epochDay) {
    return this == UTC
        ? DAY + UtcRules.system().getLeapSecondAdjustment(epochDay + MJD_OF_1970) * SECOND
        : DAY;
  }

  static IllegalArgumentException outOfRange() {
    return new IllegalArgumentException("a time is between the years 1700 and 2199");
  }
}

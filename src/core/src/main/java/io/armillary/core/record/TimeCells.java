package io.armillary.core.record;

import com.google.common.collect.Range;
import com.google.common.primitives.Doubles;
import io.armillary.api.dimension.Words;
import io.armillary.core.table.CellText;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.time.TimeText;
import java.time.LocalDate;
import java.util.Optional;

/** Reads the times in a table's cells. */
public final class TimeCells {
  private static final LocalDate DAY_0_OF_SPREADSHEETS = LocalDate.of(1899, 12, 30);
  private static final LocalDate DAY_0_OF_MJD = LocalDate.of(1858, 11, 17);

  /** A spreadsheet's count of days from 1982 to 2041, which as an MJD is before 2000. */
  private static final Range<Double> SERIAL_DATES = Range.closedOpen(30_000.0, 51_544.0);

  private TimeCells() {}

  /** Reads a cell as a time literal, in nanoseconds of TAI. */
  public static long instant(ParsedValue time) {
    return TimeText.literal(text(time));
  }

  /** Returns a notice, if a cell that is read as an MJD may be a spreadsheet's serial date. */
  public static Optional<String> serialDateNotice(ParsedValue time) {
    Double days = Doubles.tryParse(text(time));
    if (days == null || !SERIAL_DATES.contains(days)) {
      return Optional.empty();
    }
    return Optional.of(
        "The number "
            + text(time)
            + " in "
            + Words.show(time.path())
            + " was read as an MJD, on "
            + DAY_0_OF_MJD.plusDays(days.longValue())
            + ". If it is a spreadsheet's serial date for "
            + DAY_0_OF_SPREADSHEETS.plusDays(days.longValue())
            + ", save the column as dates, year first.");
  }

  private static String text(ParsedValue time) {
    // A comma in a time can only be a decimal mark.
    return time.value() == null ? "" : CellText.of(time.value()).replace(',', '.');
  }
}

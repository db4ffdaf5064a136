package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.core.record.TimeCells;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import io.armillary.core.time.TimeScale;
import io.armillary.core.time.TimeText;
import java.io.IOException;
import java.util.List;

/** Times, as literals of a query, in records and in the cells of a table. */
final class TimesTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return FuzzTarget.utf8(
        "2025-06-01T03:00:00.123456789",
        "2016-12-31 23:59:60.5 UTC",
        "20250601T0300+05:30",
        "iso/2025/06/01 3:00/tt",
        "mjd/60000.25/tai",
        "jd/2460000.5",
        "unix/1.7e9",
        "unix_tai/-12.5",
        "yday/2017:001:00:00:04/utc",
        "45000,5",
        "fits/+02199-12-31");
  }

  @Override
  public String dictionary() {
    return "iso/ isot/ fits/ yday/ mjd/ jd/ unix/ unix_tai/ /utc /tai /tt Z UTC GMT TAI TT T : - +18:00 -18 "
        + "23:59:60 1700-01-01 2199-12-31 1972-06-30 :366 e99 e-99 .999999999999 NaN 0x1p15";
  }

  @Override
  public void read(byte[] input) throws IOException {
    String text = new String(input, UTF_8);
    ParsedValue cell = new ParsedValue("time", UntypedText.ofArgument(text));
    FuzzTarget.inEachWay(
        () -> checkRoundTrip(TimeText.literal(text)),
        () -> checkRoundTrip(TimeText.iso(text, null)),
        () -> {
          checkRoundTrip(TimeCells.instant(cell));
          TimeCells.serialDateNotice(cell);
        });
  }

  private static void checkRoundTrip(long tai) {
    FuzzTarget.check(
        FuzzTarget.surely(() -> TimeText.iso(TimeText.format(tai), TimeScale.TAI)) == tai,
        "a time is read back as it was written");
  }
}

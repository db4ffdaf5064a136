package io.armillary.core.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2025-06-01T03:00:00                 | 2025-06-01T03:00:37.000000000
      2025-06-01                          | 2025-06-01T00:00:37.000000000
      2025-06-01 03:00/TAI                | 2025-06-01T03:00:00.000000000
      2025-06-01T03:00:00.123456789/tai   | 2025-06-01T03:00:00.123456789
      2025-06-01T03:00:59.9999999999/tai  | 2025-06-01T03:01:00.000000000
      isot/2025-06-01T03:00:32.184/tt     | 2025-06-01T03:00:00.000000000
      fits/+02025-06-01T03:00:00          | 2025-06-01T03:00:37.000000000
      2016-12-31T23:59:59                 | 2017-01-01T00:00:35.000000000
      2016-12-31T23:59:60.5               | 2017-01-01T00:00:36.500000000
      2017-01-01T00:00:00                 | 2017-01-01T00:00:37.000000000
      2017-01-01T00:59:60+01:00           | 2017-01-01T00:00:36.000000000
      1972-06-30T23:59:60                 | 1972-07-01T00:00:10.000000000
      1999-01-01                          | 1999-01-01T00:00:32.000000000
      2017:001:00:00:04                   | 2017-01-01T00:00:41.000000000
      yday/2016:366:23:59:60              | 2017-01-01T00:00:36.000000000
      57754.5                             | 2017-01-01T12:00:00.000000000
      mjd/57754.5/utc                     | 2017-01-01T12:00:37.000000000
      mjd/57753.5/utc                     | 2016-12-31T12:00:36.500000000
      mjd/60000.00000000000001            | 2023-02-25T00:00:00.000000001
      jd/2451545/tt                       | 2000-01-01T11:59:27.816000000
      unix/1483228800.25                  | 2017-01-01T00:00:37.250000000
      unix_tai/-1                         | 1969-12-31T23:59:59.000000000
      """)
  void aLiteralIsTheInstantThatItNames(String literal, String tai) {
    assertThat(TimeText.format(TimeText.literal(literal))).isEqualTo(tai);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-06-01T03:00:00Z",
        "2025-06-01 03:00:00 UTC",
        "2025-06-01t03:00z",
        "20250601T030000Z",
        "2025/6/1 3:00 GMT",
        "2025-06-01T08:30:00+05:30",
        "2025-06-01T08:30+5:30",
        "2025-05-31T23:00:00-0400",
        "2025-06-01T03:00:00,0+00",
        " 2025-06-01 03:00:37 TAI "
      })
  void theUsualSpellingsOfOneInstantAgree(String text) {
    assertThat(TimeText.format(TimeText.iso(text, null)))
        .isEqualTo("2025-06-01T03:00:37.000000000");
  }

  @ParameterizedTest
  @CsvSource({
    "2025-02-29, not a time",
    "2025-06-01T24:30, not a time",
    "2025-06-30T23:59:60, no such second",
    "2016-12-31T23:59:60/tai, no such second",
    "01/06/2025, year first",
    "2025:366, not a time",
    "2025-06-01/tdb, 'utc, tai or tt'",
    "gps/1, a time format is",
    "mjd/x1, not a number",
    "9999-01-01, 1700 and 2199",
    "1e99, 1700 and 2199",
    "2025-06-01T00:00Z/tai, two scales",
    "'', not a time"
  })
  void aBadLiteralIsRefusedWithItsCause(String literal, String cause) {
    assertThatThrownBy(() -> TimeText.literal(literal))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aDateWithNoScaleIsRefusedUnlessThereIsAFallback() {
    assertThatThrownBy(() -> TimeText.iso("2025-06-01", null))
        .hasMessageContaining("needs a scale");
  }

  @Test
  void everyInstantComesBackFromItsTextToTheNanosecond() {
    random
        .longs(5000, TimeText.literal("1700-01-01/tai"), TimeText.literal("2199-12-31/tai"))
        .forEach(
            tai -> assertThat(TimeText.iso(TimeText.format(tai), TimeScale.TAI)).isEqualTo(tai));
  }

  @Test
  void firstAndLastInstantsOfEveryScaleComeBackFromTheirTextInTai() {
    long first = TimeText.literal("1700-01-01/tt");
    long last = TimeText.literal("2199-12-31T23:59:59.999999999/utc");
    for (long tai : List.of(first, last)) {
      assertThat(TimeText.iso(TimeText.format(tai), TimeScale.TAI)).isEqualTo(tai);
    }
    for (long tai : List.of(first - 1, last + 1)) {
      assertThatThrownBy(() -> TimeText.iso(TimeText.format(tai), TimeScale.TAI))
          .hasMessageContaining("1700 and 2199");
    }
  }

  @Test
  void anInstantIsReadAsUtc() {
    assertThat(TimeScale.tai(Instant.parse("2016-12-31T23:59:59.5Z")))
        .isEqualTo(TimeText.literal("2016-12-31T23:59:59.5"));
    assertThatThrownBy(() -> TimeScale.tai(Instant.MAX)).hasMessageContaining("1700 and 2199");
  }

  @Test
  void anyTextGivesATimeOrOurOwnError() {
    List<String> seeds =
        List.of(
            "2016-12-31T23:59:60.5+00:00",
            "yday/2017:001:00:00:04/tt",
            "mjd/57754.5e0/utc",
            "unix/1483228800",
            "20250601T030000Z");
    String alphabet = "0123456789999-+:./ TZe,\n\u0663";
    int accepted = 0;
    for (int round = 0; round < 30_000; round++) {
      StringBuilder text = new StringBuilder(seeds.get(random.nextInt(seeds.size())));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(3),
            String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
      }
      try {
        assertThat(TimeText.dateTime(TimeText.literal(text.toString())).getYear())
            .isBetween(1699, 2200);
        accepted++;
      } catch (IllegalArgumentException e) {
        assertThat(e.getStackTrace()[0].getClassName()).as("%s", text).startsWith("io.armillary");
      }
    }
    assertThat(accepted).isBetween(1000, 20_000);
  }
}

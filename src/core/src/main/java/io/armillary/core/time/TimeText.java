package io.armillary.core.time;

import io.armillary.api.dimension.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes times as text. Bad text is an {@link IllegalArgumentException}. */
public final class TimeText {
  private static final String CLOCK =
      "(?<h>\\d\\d?)(?::?(?<m>\\d\\d)(?::?(?<s>\\d\\d)(?:[.,](?<f>\\d{0,30}))?)?)?";
  private static final Pattern ISO =
      Pattern.compile(
          "(?:\\+0)?(?<y>\\d{4})(?:[-/.](?<mo>\\d\\d?)[-/.](?<d>\\d\\d?)|(?<mo2>\\d\\d)(?<d2>\\d\\d))(?:(?:T| +)"
              + CLOCK
              + ")? *(?:(?<scale>Z|UTC|GMT|TAI|TT)|(?<zone>[+-]\\d\\d?(?::?\\d\\d)?))?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern YEAR_DAY =
      Pattern.compile("(?<y>\\d{4}):(?<d>\\d{1,3})(?::" + CLOCK + ")?");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,30}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,2})?");
  private static final Pattern LITERAL =
      Pattern.compile(
          "(?:(?<format>[A-Za-z_]+)/)?(?<value>.*?)(?:/(?<scale>[A-Za-z]+))?", Pattern.DOTALL);
  private static final BigDecimal JD_OF_1970 = new BigDecimal("2440587.5");

  private TimeText() {}

  /** Reads {@code [format/]value[/scale]}, the inside of a time literal. */
  public static long literal(String text) {
    Matcher parts = LITERAL.matcher(text.strip());
    if (!parts.matches()) {
      throw notTime(text);
    }
    String value = parts.group("value");
    String format =
        parts.group("format") != null
            ? parts.group("format").toLowerCase(Locale.ROOT)
            : NUMBER.matcher(value).matches()
                ? "mjd"
                : YEAR_DAY.matcher(value).matches() ? "yday" : "iso";
    TimeScale usual =
        List.of("mjd", "jd", "unix_tai").contains(format) ? TimeScale.TAI : TimeScale.UTC;
    TimeScale scale = parts.group("scale") == null ? usual : TimeScale.named(parts.group("scale"));
    return switch (format) {
      case "iso", "isot", "fits" -> {
        long time = iso(value, scale);
        if (scale != usual
            && time == iso(value, usual)
            && !value.toUpperCase(Locale.ROOT).endsWith(scale.name())) {
          throw new IllegalArgumentException(Words.show(text) + " names two scales");
        }
        yield time;
      }
      case "yday" -> yearDay(value, scale);
      case "mjd" -> days(number(value).subtract(BigDecimal.valueOf(TimeScale.MJD_OF_1970)), scale);
      case "jd" -> days(number(value).subtract(JD_OF_1970), scale);
      // These count from an epoch in a scale of their own, so a named scale changes nothing.
      case "unix", "unix_tai" ->
          days(number(value).divide(BigDecimal.valueOf(86_400), MathContext.DECIMAL128), usual);
      default ->
          throw new IllegalArgumentException(
              "a time format is iso, isot, fits, yday, mjd, jd, unix or unix_tai, not "
                  + Words.show(format));
    };
  }

  /**
   * Reads a date and time in the usual spellings of ISO 8601.
   *
   * @param fallback the scale of text that names neither a scale nor a zone, or null to refuse it
   */
  public static long iso(String text, @Nullable TimeScale fallback) {
    Matcher parts = ISO.matcher(text.strip());
    if (!parts.matches()) {
      throw notTime(text);
    }
    String named = parts.group("scale");
    String zone = parts.group("zone");
    TimeScale scale =
        named == null && zone == null
            ? fallback
            : named != null && named.toUpperCase(Locale.ROOT).startsWith("T")
                ? TimeScale.named(named)
                : TimeScale.UTC;
    if (scale == null) {
      throw new IllegalArgumentException(
          Words.show(text) + " needs a scale (tai or utc) or a zone such as Z");
    }
    try {
      String compact = parts.group("mo") == null ? "2" : "";
      LocalDate date =
          LocalDate.of(
              integer(parts, "y"), integer(parts, "mo" + compact), integer(parts, "d" + compact));
      int offset =
          zone == null
              ? 0
              : ZoneOffset.of(zone.replaceFirst("^([+-])(\\d:)", "$10$2")).getTotalSeconds();
      return onDate(date, parts, offset, scale);
    } catch (DateTimeException e) {
      throw noSuchTime(text, e);
    }
  }

  /** Writes an instant as a TAI date with nine decimals. */
  public static String format(long tai) {
    LocalDateTime time = dateTime(tai);
    StringBuilder text = new StringBuilder(29).append(time.toLocalDate());
    padded(text, 'T', 100 + time.getHour());
    padded(text, ':', 100 + time.getMinute());
    padded(text, ':', 100 + time.getSecond());
    padded(text, '.', TimeScale.SECOND + time.getNano());
    return text.toString();
  }

  /** Returns the date and time of an instant in TAI. */
  public static LocalDateTime dateTime(long tai) {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(tai, TimeScale.SECOND),
        (int) Math.floorMod(tai, TimeScale.SECOND),
        ZoneOffset.UTC);
  }

  /** Appends digits with their leading zeros, by writing a separator over a leading 1. */
  private static void padded(StringBuilder text, char separator, long digits) {
    int start = text.length();
    text.append(digits).setCharAt(start, separator);
  }

  private static long yearDay(String text, TimeScale scale) {
    Matcher parts = YEAR_DAY.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          Words.show(text) + " is not a time such as 2017:001:00:00:04");
    }
    try {
      return onDate(LocalDate.ofYearDay(integer(parts, "y"), integer(parts, "d")), parts, 0, scale);
    } catch (DateTimeException e) {
      throw noSuchTime(text, e);
    }
  }

  private static long onDate(LocalDate date, Matcher clock, int offsetSeconds, TimeScale scale) {
    LocalDateTime minute =
        date.atTime(integer(clock, "h"), integer(clock, "m")).minusSeconds(offsetSeconds);
    long day = minute.toLocalDate().toEpochDay();
    long start = minute.toLocalTime().toNanoOfDay();
    long seconds = integer(clock, "s") * TimeScale.SECOND;
    boolean lastMinute = start == TimeScale.DAY - 60 * TimeScale.SECOND;
    if (seconds >= (lastMinute ? scale.lengthOfDay(day) - start : 60 * TimeScale.SECOND)) {
      throw new DateTimeException("that minute has no such second");
    }
    String decimals = clock.group("f");
    return scale.tai(
        day,
        start
            + seconds
            + (decimals == null ? 0 : nanos(new BigDecimal("0." + decimals), TimeScale.SECOND)));
  }

  /** A fraction of a UTC day that has a leap second is a fraction of 86,401 s, as in ERFA. */
  private static long days(BigDecimal since1970, TimeScale scale) {
    if (since1970.abs().doubleValue() > 1e6) {
      throw TimeScale.outOfRange();
    }
    BigDecimal whole = since1970.setScale(0, RoundingMode.FLOOR);
    return scale.tai(
        whole.longValue(), nanos(since1970.subtract(whole), scale.lengthOfDay(whole.longValue())));
  }

  private static long nanos(BigDecimal fraction, long ofNanos) {
    return fraction
        .multiply(BigDecimal.valueOf(ofNanos))
        .setScale(0, RoundingMode.HALF_EVEN)
        .longValue();
  }

  private static BigDecimal number(String text) {
    if (!NUMBER.matcher(text).matches()) {
      throw new IllegalArgumentException(Words.show(text) + " is not a number");
    }
    return new BigDecimal(text);
  }

  private static int integer(Matcher parts, String group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  private static IllegalArgumentException notTime(String text) {
    return new IllegalArgumentException(
        Words.show(text) + " is not a time such as 2025-06-01T03:00:00, with the year first");
  }

  private static IllegalArgumentException noSuchTime(String text, DateTimeException cause) {
    return new IllegalArgumentException(
        Words.show(text) + " is not a time: " + cause.getMessage(), cause);
  }
}

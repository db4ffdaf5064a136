package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A unit of angle, by the names that tables give it. */
public enum AngleUnit {
  DEGREE("degrees", 1, "(decimal|dec)?(d|degs?|degrees?|°|º)|decimal|dd"),
  HOUR("hours", 15, "(decimal)?(h|hrs?|hours?|hourangle)|15(0*)deg"),
  RADIAN("radians", 180 / Math.PI, "rads?|radians?"),
  ARCMINUTE("arcminutes", 1 / 60.0, "arcmins?|arcminutes?|amin|'|′|’"),
  ARCSECOND("arcseconds", 1 / 3600.0, "arcsecs?|arcseconds?|asec|as|\"|″|”|''"),
  MILLIARCSECOND("milliarcseconds", 1 / 3_600_000.0, "mas|marcsec|milliarcsec(onds?)?"),
  /** Hours, minutes and seconds. This is a spelling, and says nothing of a plain number. */
  HMS("hours", 1, "h{1,2}m{1,2}s*|sexagesimal"),
  /** Degrees, minutes and seconds. */
  DMS("degrees", 1, "[+±s-]?d{1,3}m{1,2}s*");

  private static final CharMatcher PUNCTUATION = CharMatcher.anyOf(" :._[]()");

  private final String word;
  private final double degrees;
  private final Pattern names;

  AngleUnit(String word, double degrees, String names) {
    this.word = word;
    this.degrees = degrees;
    this.names = Pattern.compile(names);
  }

  /** Returns the unit that some text names, if it names one of angle. */
  public static Optional<AngleUnit> named(String text) {
    String plain =
        PUNCTUATION
            .removeFrom(text)
            .toLowerCase(Locale.ROOT)
            .replaceFirst("^[\"'](\\w+)[\"']$", "$1");
    return Arrays.stream(values()).filter(unit -> unit.names.matcher(plain).matches()).findFirst();
  }

  public double toDegrees(double value) {
    // Division gives the double that is nearest to 2/3600, and multiplication may not.
    return degrees < 1 ? value / Math.rint(1 / degrees) : value * degrees;
  }

  @Override
  public String toString() {
    return word;
  }
}

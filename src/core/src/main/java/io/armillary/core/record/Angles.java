package io.armillary.core.record;

import com.google.common.base.CharMatcher;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.text.Notation;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads coordinates in decimal degrees or in sexagesimal. */
public final class Angles {
  private static final String PART = "(\\d{1,3}(?:[.,]\\d{0,24})?)";
  private static final Pattern SEXAGESIMAL =
      Pattern.compile(
          "([+-]?) ?"
              + PART
              + " ?([hd°º: ])(?: ?"
              + PART
              + "(?: ?[m'′’: ](?: ?"
              + PART
              + " ?(?:s|\"|″|”|'')?)?)?)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern PACKED =
      Pattern.compile("([+-]?\\d\\d)([0-5]\\d)([0-5]\\d(?:\\.\\d*)?)");
  private static final CharMatcher DECIMAL = CharMatcher.anyOf("0123456789.+-").precomputed();
  private static final CharMatcher SPACES = CharMatcher.whitespace();

  private Angles() {}

  /**
   * Returns a right ascension in degrees. Sexagesimal is in hours, unless it is marked as degrees.
   */
  public static double ra(ParsedValue node) {
    return degrees(node, true, null);
  }

  /**
   * Returns a longitude in degrees, given its column's unit if it has one. Sexagesimal is in hours,
   * unless it or its column is marked as degrees.
   */
  public static double ra(ParsedValue node, @Nullable AngleUnit unit) {
    return degrees(node, true, unit);
  }

  /** Returns a declination in degrees. */
  public static double dec(ParsedValue node) {
    return degrees(node, false, null);
  }

  /** Returns a latitude in degrees, given its column's unit if it has one. */
  public static double dec(ParsedValue node, @Nullable AngleUnit unit) {
    return degrees(node, false, unit);
  }

  /** Returns sexagesimal that has no separators, such as 123049.4, with colons; or else null. */
  public static @Nullable String unpacked(String text) {
    Matcher parts = PACKED.matcher(text.replace('−', '-'));
    return parts.matches() ? parts.replaceFirst("$1:$2:$3") : null;
  }

  private static double degrees(ParsedValue node, boolean ra, @Nullable AngleUnit given) {
    AngleUnit decimalUnit = given == null ? AngleUnit.DEGREE : given;
    if (!(node.value() instanceof String || node.value() instanceof UntypedText)) {
      return decimalUnit.toDegrees(node.number());
    }
    String text = DECIMAL.matchesAllOf(node.string()) ? node.string() : inAscii(node.string());
    Matcher parts = SEXAGESIMAL.matcher(text);
    if (!parts.matches()) {
      UntypedText decimal =
          new UntypedText(
              text,
              node.value() instanceof UntypedText cell ? cell.notation() : Notation.COMMA_TABLE);
      return decimalUnit.toDegrees(node.naming(decimal::toDouble));
    }
    double value = 0;
    double unit = 1;
    for (int group : new int[] {2, 4, 5}) {
      if (parts.group(group) == null) {
        break;
      }
      double part = Double.parseDouble(parts.group(group).replace(',', '.'));
      boolean last = group == 5 || parts.group(group == 2 ? 4 : 5) == null;
      if ((group > 2 && part >= 60) || (!last && part != Math.rint(part))) {
        throw node.mustBe(
            "sexagesimal with minutes and seconds below 60, and decimals only at the end");
      }
      value += part / unit;
      unit *= 60;
    }
    boolean inDegrees = given == AngleUnit.DEGREE || given == AngleUnit.DMS;
    boolean hours =
        parts.group(3).equalsIgnoreCase("h") || (ra && !inDegrees && ": ".contains(parts.group(3)));
    if (hours && (!ra || value >= 24 || parts.group(1).equals("-"))) {
      throw node.mustBe(
          ra ? "from 0 to 24 hours, or marked as degrees as in 150d30m" : "in degrees");
    }
    return (parts.group(1).equals("-") ? -value : value) * (hours ? 15 : 1);
  }

  /** Puts plain characters for those of typesetting. */
  private static String inAscii(String text) {
    return SPACES
        .trimAndCollapseFrom(text, ' ')
        .replace('−', '-')
        .replace('–', '-')
        .replace('ʰ', 'h')
        .replace('ᵐ', 'm')
        .replace('ˢ', 's')
        .replace("deg", "d");
  }
}

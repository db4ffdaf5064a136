package io.armillary.core.record;

import com.google.common.base.CharMatcher;
import io.armillary.core.text.Notation;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads coordinates in decimal degrees or in sexagesimal. */
public final class Angles {
  private static final String PART = "(\\d{1,3}(?:[.,]\\d{0,20})?)";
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
  private static final CharMatcher SPACES = CharMatcher.whitespace();

  private Angles() {}

  /**
   * Returns a right ascension in degrees. Sexagesimal is in hours, unless it is marked as degrees.
   */
  public static double ra(ParsedValue node) {
    return degrees(node, true);
  }

  /** Returns a declination in degrees. */
  public static double dec(ParsedValue node) {
    return degrees(node, false);
  }

  private static double degrees(ParsedValue node, boolean ra) {
    if (!(node.value() instanceof String || node.value() instanceof UntypedText)) {
      return node.number();
    }
    String text =
        SPACES.trimAndCollapseFrom(node.string(), ' ').replace('−', '-').replace('–', '-');
    Matcher parts = SEXAGESIMAL.matcher(text);
    if (!parts.matches()) {
      UntypedText decimal =
          new UntypedText(
              text,
              node.value() instanceof UntypedText given ? given.notation() : Notation.COMMA_TABLE);
      return node.naming(decimal::toDouble);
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
    boolean hours = parts.group(3).equalsIgnoreCase("h") || (ra && ": ".contains(parts.group(3)));
    if (hours && (!ra || value >= 24 || parts.group(1).equals("-"))) {
      throw node.mustBe(
          ra ? "from 0 to 24 hours, or marked as degrees as in 150d30m" : "in degrees");
    }
    return (parts.group(1).equals("-") ? -value : value) * (hours ? 15 : 1);
  }
}

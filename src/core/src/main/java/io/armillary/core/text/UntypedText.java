package io.armillary.core.text;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import io.armillary.api.dimension.Words;
import java.util.Locale;
import java.util.regex.Pattern;

/** Text whose type only its field can tell: a table's cell, an argument or a YAML scalar. */
public record UntypedText(String text, Notation notation) {
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d+(\\.0*)?");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3}){1,6}(\\.\\d+)?");
  private static final Pattern DOT_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3}){1,6}(,\\d+)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[+-]?\\d{1,3}([ \u00A0\u202F]\\d{3}){1,6}([.,]\\d+)?");
  private static final Pattern ONE_GROUP = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern YAML_RADIX = Pattern.compile("[+-]?0([0-7]+|x\\p{XDigit}+)");
  private static final CharMatcher SPACES = CharMatcher.anyOf(" \u00A0\u202F");

  public static UntypedText ofYaml(String text) {
    return new UntypedText(text, Notation.YAML);
  }

  public static UntypedText ofArgument(String text) {
    return new UntypedText(text, Notation.ARGUMENT);
  }

  public long toLong() {
    // Nearly every cell is plain digits. In YAML a leading zero means octal.
    Long plain = text.startsWith("0") || text.startsWith("-0") ? null : Longs.tryParse(text);
    if (plain != null) {
      return plain;
    }
    String digits = plainNumber(true);
    try {
      if (notation == Notation.YAML && YAML_RADIX.matcher(digits).matches()) {
        return Long.decode(digits);
      }
      if (!INTEGER.matcher(digits).matches()) {
        throw isNot("a whole number with all its digits");
      }
      int point = digits.indexOf('.');
      return Long.parseLong(point < 0 ? digits : digits.substring(0, point));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(Words.show(text) + " does not fit in 64 bits", e);
    }
  }

  public double toDouble() {
    String digits = plainNumber(false);
    if (DECIMAL.matcher(digits).matches()) {
      double value = Double.parseDouble(digits);
      if (Double.isInfinite(value)) {
        throw new IllegalArgumentException(Words.show(text) + " is too large for a float");
      }
      return value;
    }
    String word = digits.toLowerCase(Locale.ROOT);
    return switch (notation == Notation.YAML ? word.replaceFirst("^([+-]?)\\.", "$1") : word) {
      case "nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> throw isNot("a number");
    };
  }

  public boolean toBoolean() {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "t", "y", "1" -> true;
      case "false", "no", "off", "f", "n", "0" -> false;
      default -> throw isNot("true or false");
    };
  }

  /** Returns the text of a number with a decimal point and no grouping. */
  private String plainNumber(boolean whole) {
    return switch (notation) {
      case YAML -> text.replace("_", "");
      case ARGUMENT -> text.strip();
      case COMMA_TABLE, SEMICOLON_TABLE, TAB_TABLE -> plainCell(whole);
    };
  }

  private String plainCell(boolean whole) {
    String digits = SPACES.trimFrom(text).replace('\u2212', '-');
    if (SPACE_GROUPS.matcher(digits).matches()) {
      return SPACES.removeFrom(digits).replace(',', '.');
    }
    if (ONE_GROUP.matcher(digits).matches()) {
      boolean comma = digits.contains(",");
      boolean decimalComma = notation == Notation.SEMICOLON_TABLE;
      boolean ambiguous =
          whole
              ? (comma == decimalComma || notation == Notation.TAB_TABLE)
              : (comma && !decimalComma);
      if (ambiguous) {
        throw new IllegalArgumentException(
            Words.show(text)
                + " could have a decimal mark or a thousands separator; write it without grouping, and with a point for decimals");
      }
      return whole ? digits.replaceAll("[.,]", "") : digits.replace(',', '.');
    }
    if (COMMA_GROUPS.matcher(digits).matches()) {
      return digits.replace(",", "");
    }
    return (DOT_GROUPS.matcher(digits).matches() ? digits.replace(".", "") : digits)
        .replace(',', '.');
  }

  private IllegalArgumentException isNot(String what) {
    return new IllegalArgumentException(Words.show(text) + " is not " + what);
  }

  @Override
  public String toString() {
    return text;
  }
}

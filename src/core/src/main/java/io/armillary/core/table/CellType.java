package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The type of a column's values. */
public enum CellType {
  /** A {@code Long}. */
  LONG,
  /** A {@code Double}. */
  DOUBLE,
  /** A {@code Boolean}. */
  BOOLEAN,
  /** A {@code String}. */
  STRING,
  /** A {@code double[]}, such as a point, circle or polygon of DALI. */
  DOUBLES;

  private static final Pattern DIGITS = Pattern.compile("[+-]?\\d+");
  private static final Pattern PLAIN_INTEGER = Pattern.compile("[+-]?(0|[1-9]\\d*)");
  private static final Pattern DECIMAL =
      Pattern.compile(
          "(?i)[+\u2212-]?((\\d++([.,]\\d*+)?|\\.\\d++)(e[+-]?\\d{1,3})?|inf|infinity)");
  private static final Splitter ITEMS =
      Splitter.on(CharMatcher.anyOf("[], \t\r\n")).omitEmptyStrings();

  /**
   * Returns the narrowest type that holds a cell and the earlier cells of its column.
   *
   * @param soFar the type of the earlier cells, or null if none had a value
   */
  public static @Nullable CellType widen(@Nullable CellType soFar, @Nullable Object cell) {
    if (soFar == STRING
        || cell == null
        || (cell instanceof UntypedText && CellText.isBlank(cell))) {
      return soFar;
    }
    CellType own = of(cell);
    if (soFar == null || soFar == own) {
      return own;
    }
    return own.isNumber() && soFar.isNumber() ? DOUBLE : STRING;
  }

  /**
   * Returns a cell as a value of this type.
   *
   * @throws IllegalArgumentException naming the column, if the cell is not of the type
   */
  public @Nullable Object convert(String column, @Nullable Object cell) {
    if (cell == null || (this != STRING && CellText.isBlank(cell))) {
      return null;
    }
    ParsedValue node = new ParsedValue(column, cell);
    return switch (this) {
      case LONG -> node.integer();
      // By way of its shortest digits, so that a magnitude of 19.3 does not become 19.299999.
      case DOUBLE -> cell instanceof Float ? Double.parseDouble(cell.toString()) : node.number();
      case BOOLEAN -> node.flag();
      case STRING -> CellText.of(cell);
      case DOUBLES -> cell instanceof double[] ? cell : node.naming(() -> numbers(cell.toString()));
    };
  }

  static double[] numbers(String text) {
    return ITEMS
        .splitToStream(text)
        .mapToDouble(item -> UntypedText.ofArgument(item).toDouble())
        .toArray();
  }

  private boolean isNumber() {
    return this == LONG || this == DOUBLE;
  }

  private static CellType of(Object cell) {
    if (cell instanceof UntypedText text) {
      return ofText(text);
    }
    if (cell instanceof Number && !(cell instanceof BigInteger)) {
      return cell instanceof Long ? LONG : DOUBLE;
    }
    if (cell instanceof List<?> items) {
      return !items.isEmpty() && items.stream().allMatch(Number.class::isInstance)
          ? DOUBLES
          : STRING;
    }
    return cell instanceof Boolean ? BOOLEAN : cell instanceof double[] ? DOUBLES : STRING;
  }

  /** Digits that a number would not give back, as in 007 or past 64 bits, stay text. */
  private static CellType ofText(UntypedText cell) {
    String text = cell.text();
    try {
      if (DIGITS.matcher(text).matches()) {
        cell.toLong();
        return PLAIN_INTEGER.matcher(text).matches() ? LONG : STRING;
      }
      if (DECIMAL.matcher(text).matches()) {
        cell.toDouble();
        return DOUBLE;
      }
    } catch (IllegalArgumentException notNumber) {
      return STRING;
    }
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") ? BOOLEAN : STRING;
  }
}

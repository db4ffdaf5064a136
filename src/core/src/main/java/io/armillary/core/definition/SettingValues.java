package io.armillary.core.definition;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.core.text.ParsedValue;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** Reads values within bounds. A fault is an {@link IllegalArgumentException} with the place. */
public final class SettingValues {
  private SettingValues() {}

  public static double number(ParsedValue node, double least, double most) {
    double number = node.number();
    if (!(number >= least && number <= most)) {
      throw node.mustBe("from " + plain(least) + " to " + plain(most));
    }
    return number;
  }

  public static int integer(ParsedValue node, int least, int most) {
    long number = node.integer();
    if (number < least || number > most) {
      throw node.mustBe("from " + least + " to " + most);
    }
    return (int) number;
  }

  /** Returns text that is not blank. A whole number is taken for its digits. */
  public static String name(ParsedValue node) {
    String name = node.value() instanceof Long digits ? digits.toString() : node.string();
    if (name.isBlank()) {
      throw node.mustBe("a name");
    }
    return name;
  }

  public static List<ParsedValue> items(ParsedValue node, int least, int most) {
    List<ParsedValue> items = node.items();
    if (node.isAbsent()) {
      throw node.mustBe("a list");
    }
    if (items.size() < least || items.size() > most) {
      throw new IllegalArgumentException(
          node.path() + " must have from " + least + " to " + most + " items, not " + items.size());
    }
    return items;
  }

  /** Makes a record, and blames a node for a value that its field refuses. */
  public static DimensionRecord record(ParsedValue node, Supplier<DimensionRecord> maker) {
    try {
      return maker.get();
    } catch (InvalidRecordException e) {
      throw new IllegalArgumentException(
          node.path() + ": " + Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}

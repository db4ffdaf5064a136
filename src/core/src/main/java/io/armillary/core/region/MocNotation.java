package io.armillary.core.region;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.armillary.api.dimension.Words;
import io.armillary.core.sky.CellRanges;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the ASCII and JSON forms of a spatial MOC. Any fault is an illegal argument. */
public final class MocNotation {
  private static final Pattern START = Pattern.compile("\\s*+(?:[{#]|(?i:MOC)\\b|[st]?\\d++/)");
  private static final Pattern PREAMBLE = Pattern.compile("(?m)^\\h*+#.*|\\A\\s*+(?i:MOC)\\b");
  private static final Pattern ITEM =
      Pattern.compile("(?:s?(\\d{1,9})/)?(?:(\\d{1,19})(?:-(\\d{1,19}))?)?");
  private static final Splitter ITEMS =
      Splitter.on(CharMatcher.whitespace().or(CharMatcher.is(','))).omitEmptyStrings();

  private MocNotation() {}

  /** Returns whether a text starts as a MOC does, and as no other region does. */
  public static boolean isMoc(String text) {
    return START.matcher(text).lookingAt();
  }

  /** Returns whether the keys of a JSON object are those of a MOC. */
  public static boolean isMoc(Map<?, ?> members) {
    return !members.isEmpty()
        && members.keySet().stream().allMatch(key -> key.toString().matches("s|\\d{1,9}"));
  }

  /** Reads text such as {@code 3/1-5 7 4/80}, or such as <code>{"3": [1, 7]}</code>. */
  public static CellRanges parse(String text) {
    if (text.stripLeading().startsWith("{")) {
      return read(Json.read(text));
    }
    CellRanges.Builder cells = new CellRanges.Builder();
    long order = -1;
    for (String item : ITEMS.split(PREAMBLE.matcher(text).replaceAll(""))) {
      Matcher parts = ITEM.matcher(item);
      if (!parts.matches() || (order < 0 && parts.group(1) == null)) {
        throw new IllegalArgumentException(
            "a MOC of the sky is written as in '3/1-5 7 4/80', which has no place for "
                + Words.show(item));
      }
      order = parts.group(1) == null ? order : Long.parseLong(parts.group(1));
      if (parts.group(2) != null) {
        long first = Long.parseUnsignedLong(parts.group(2));
        cells.add(
            order, first, parts.group(3) == null ? first : Long.parseUnsignedLong(parts.group(3)));
      }
    }
    if (order < 0) {
      throw new IllegalArgumentException("a MOC names at least one order, as in '3/1-5'");
    }
    return cells.build();
  }

  /** Reads the JSON form: a list of cells for each order. */
  public static CellRanges read(ParsedValue json) {
    ParsedValue space = json.members().keySet().equals(Set.of("s")) ? json.get("s") : json;
    CellRanges.Builder cells = new CellRanges.Builder();
    space
        .members()
        .forEach(
            (order, list) -> {
              if (!order.matches("\\d{1,9}")) {
                throw new IllegalArgumentException(
                    "the keys of a MOC of the sky are its orders, unlike " + Words.show(order));
              }
              list.items()
                  .forEach(
                      cell -> cells.add(Long.parseLong(order), cell.integer(), cell.integer()));
            });
    return cells.build();
  }
}

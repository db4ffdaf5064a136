package io.armillary.core.text;

import java.util.regex.Pattern;

/** Keeps text from being run as a formula, with the apostrophe that spreadsheets use for that. */
public final class SpreadsheetText {
  private static final Pattern RISKY = Pattern.compile("'|[\t\r]|\\s*[=+\\-@]|$");

  private SpreadsheetText() {}

  /** Returns a string as a cell. An empty string is guarded too, since an empty cell is null. */
  public static String guard(String text) {
    return RISKY.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** Returns the string that {@link #guard} made a cell of. */
  public static String unguard(String cell) {
    return cell.startsWith("'") && RISKY.matcher(cell.substring(1)).lookingAt()
        ? cell.substring(1)
        : cell;
  }
}

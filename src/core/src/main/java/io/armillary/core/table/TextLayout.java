package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import com.google.common.io.CharSource;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Where a table is in a text, and how its rows are laid out.
 *
 * @param headerLine the line of the headings, as {@link InputTable#headerLine} gives it
 * @param linesAbove how many lines come before the rows
 */
record TextLayout(
    String format, List<InputColumn> columns, long headerLine, long linesAbove, RowShape shape) {
  private static final CharMatcher RULE_MARKS = CharMatcher.anyOf("-=+|:,; \t").precomputed();

  /** What psql, pandas, astropy and Starbase print below a table, and Markdown's fence. */
  private static final Pattern FOOTER =
      Pattern.compile(
          "\\(\\d+ rows?\\)|\\[\\d+ rows x \\d+ columns]|Length = \\d+ rows|\\[EOD]|```\\w*");

  static boolean isComment(String line) {
    int first = CharMatcher.isNot(' ').indexIn(line);
    return first >= 0 && line.charAt(first) == '#';
  }

  /** Returns whether a line is one that is drawn above, below or across a table. */
  static boolean isRule(String line) {
    return RULE_MARKS.matchesAllOf(line) && (line.contains("--") || line.contains("=="));
  }

  /** Returns whether a line has no cell with a value, whatever its delimiter. */
  static boolean isEmpty(String line) {
    return CharMatcher.anyOf(",;| \t").matchesAllOf(line);
  }

  static boolean isFooter(String line) {
    return !line.isEmpty() && "([L`".indexOf(line.charAt(0)) >= 0 && FOOTER.matcher(line).matches();
  }

  InputTable open(CharSource text) throws IOException {
    InputTable.checkWidth(columns.size());
    return new InputTable(
        format, columns, headerLine, new DelimitedRows(TextLines.after(text, linesAbove), shape));
  }
}

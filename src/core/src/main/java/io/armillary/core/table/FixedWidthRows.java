package io.armillary.core.table;

import io.armillary.core.text.Notation;
import io.armillary.core.text.UntypedText;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a text table in which each column has its own range of characters. */
final class FixedWidthRows implements InputRows {
  /**
   * Where a column's cells are.
   *
   * @param from the first character, from 0
   * @param to the character after the last
   * @param blank what a cell with no value holds, besides spaces
   */
  record ColumnSpan(int from, int to, String blank) {}

  private final TextLines lines;
  private final List<ColumnSpan> spans;

  FixedWidthRows(TextLines lines, List<ColumnSpan> spans) {
    this.lines = lines;
    this.spans = spans;
  }

  @Override
  public @Nullable InputRow next() throws IOException {
    String line = lines.next();
    while (line != null
        && (line.isBlank()
            || line.startsWith("#")
            || line.startsWith("\\")
            || TextLayout.isRule(line))) {
      line = lines.next();
    }
    if (line == null) {
      return null;
    }
    @Nullable Object[] cells = new Object[spans.size()];
    for (int i = 0; i < cells.length; i++) {
      ColumnSpan span = spans.get(i);
      if (cutsNumber(line, span.from(), i == 0 ? 0 : spans.get(i - 1).to())
          || cutsNumber(line, span.to(), i + 1 < cells.length ? spans.get(i + 1).from() : -1)) {
        throw new IllegalArgumentException(
            "line "
                + lines.number()
                + ": a number runs over the edge of column "
                + (i + 1)
                + ", so the row is not aligned with the header");
      }
      String cell =
          line.substring(Math.min(span.from(), line.length()), Math.min(span.to(), line.length()))
              .strip();
      cells[i] =
          cell.isEmpty() || cell.equals(span.blank())
              ? null
              : new UntypedText(cell, Notation.COMMA_TABLE);
    }
    return InputRow.of(lines.number(), cells);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  /**
   * Returns whether a number lies across a column's edge, at which no other column begins or ends.
   */
  private static boolean cutsNumber(String line, int edge, int neighbour) {
    return edge != neighbour
        && edge > 0
        && edge < line.length()
        && "0123456789.-".indexOf(line.charAt(edge - 1)) >= 0
        && "0123456789.".indexOf(line.charAt(edge)) >= 0;
  }
}

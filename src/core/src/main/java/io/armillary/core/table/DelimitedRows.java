package io.armillary.core.table;

import io.armillary.core.text.SpreadsheetText;
import io.armillary.core.text.UntypedText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a text table whose cells a delimiter parts. */
final class DelimitedRows implements InputRows {
  private final TextLines lines;
  private final RowShape shape;
  private final boolean exact;

  DelimitedRows(TextLines lines, RowShape shape) {
    this.lines = lines;
    this.shape = shape;
    this.exact = shape.is(RowShape.Trait.EXACT);
  }

  @Override
  public @Nullable InputRow next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      long number = lines.number();
      if (TextLayout.isComment(line)) {
        List<String> cells = exact ? List.of() : shape.cells(line);
        // Any sentence has some number of words, so spaces cannot tell a row from a remark.
        if (shape.delimiter() != Delimiter.SPACES
            && cells.size() >= shape.width()
            && shape.fits(cells)) {
          return row(number, cells, !shape.is(RowShape.Trait.UNCOMMENTED));
        }
      } else if (exact || !(TextLayout.isRule(line) || TextLayout.isFooter(line))) {
        List<String> cells = cells(line, number);
        if (!cells.stream().allMatch(String::isBlank)) {
          return row(number, cells, false);
        }
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private List<String> cells(String line, long number) throws IOException {
    try {
      return shape.arrange(line, shape.delimiter().split(line, lines));
    } catch (Delimiter.BadQuote e) {
      throw new IllegalArgumentException("line " + number + ": " + e.getMessage(), e);
    }
  }

  private InputRow row(long number, List<String> cells, boolean commentedOut) {
    if (!shape.fits(cells)) {
      throw new IllegalArgumentException(
          "line "
              + number
              + ": the row's "
              + cells.size()
              + " cells do not match the "
              + (shape.is(RowShape.Trait.HEADLESS) ? "first row's " : "header's ")
              + shape.width()
              + " columns"
              + (shape.delimiter() == Delimiter.SPACES && cells.size() > shape.width()
                  ? "; put a cell that has spaces in quotes"
                  : ""));
    }
    @Nullable Object[] values = new Object[shape.width()];
    for (int i = 0; i < Math.min(values.length, cells.size()); i++) {
      String cell = cells.get(i);
      if (!cell.isEmpty()) {
        values[i] =
            new UntypedText(
                exact ? cell : SpreadsheetText.unguard(cell), shape.delimiter().notation());
      }
    }
    return new InputRow(number, Arrays.asList(values), commentedOut);
  }
}

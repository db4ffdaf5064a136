package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import io.armillary.core.text.LineBreaks;
import io.armillary.core.text.SpreadsheetText;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A flat table as CSV, TSV or ECSV. Each quotes as RFC 4180 does, and an empty cell is null. */
final class DelimitedTable extends FlatWriter {
  private final Writer out;
  private final char delimiter;
  private final boolean ecsv;
  private final String lineEnd;
  private final CharMatcher needsQuotes;

  private DelimitedTable(OutputStream stream, AnswerHeading heading, char delimiter, boolean ecsv) {
    super(heading);
    this.out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    this.delimiter = delimiter;
    this.ecsv = ecsv;
    this.lineEnd = delimiter == ',' && !ecsv ? "\r\n" : "\n";
    this.needsQuotes = LineBreaks.ANY.or(CharMatcher.anyOf("\"#" + delimiter));
  }

  /** Starts a table of which a spreadsheet runs no cell. */
  static DelimitedTable plain(OutputStream out, AnswerHeading heading, char delimiter)
      throws IOException {
    DelimitedTable table = new DelimitedTable(out, heading, delimiter, false);
    table.writeCells(heading.columns().stream().map(AnswerColumn::name).toArray());
    return table;
  }

  /** Starts an ECSV 1.0 table, whose text is exact. */
  static DelimitedTable ecsv(OutputStream out, AnswerHeading heading) throws IOException {
    DelimitedTable table = new DelimitedTable(out, heading, ',', true);
    List<AnswerColumn> columns =
        AnswerColumn.distinct(
            heading.columns(), name -> LineBreaks.ANY.replaceFrom(name, ' ').strip());
    table.out.write("# %ECSV 1.0\n# ---\n# delimiter: ','\n");
    for (String line : AstropyYaml.lines(columns, heading.infos(), heading.notices())) {
      table.out.write("# " + line + "\n");
    }
    table.writeCells(columns.stream().map(AnswerColumn::name).toArray());
    return table;
  }

  @Override
  void writeCells(@Nullable Object[] cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      if (i > 0) {
        out.write(delimiter);
      }
      Object cell = cells[i];
      String text = cell == null ? "" : text(heading.columns().get(i).type(), cell);
      // Readers skip a line that is blank, and trim a cell that is not quoted.
      boolean quoted =
          text.isEmpty()
              ? i == 0 || (delimiter == '\t' && i == cells.length - 1)
              : needsQuotes.matchesAnyOf(text) || text.strip().length() < text.length();
      out.write(quoted ? '"' + text.replace("\"", "\"\"") + '"' : text);
    }
    out.write(lineEnd);
  }

  @Override
  public void keepAlive() throws IOException {
    out.write(lineEnd);
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(FailureMarks.delimited(delimiter, heading.columns().size(), code, detail));
    out.flush();
  }

  private String text(VoDatatype type, Object cell) {
    if (cell instanceof String text) {
      return ecsv || text.isEmpty() ? text : SpreadsheetText.guard(text);
    }
    if (cell instanceof Double number && !Double.isFinite(number)) {
      return !ecsv ? number.toString() : number.isNaN() ? "nan" : number > 0 ? "inf" : "-inf";
    }
    if (ecsv && cell instanceof Boolean flag) {
      return flag ? "True" : "False";
    }
    return ecsv && cell instanceof double[] numbers
        ? Arrays.toString(numbers).replace(" ", "")
        : type.text(cell);
  }
}

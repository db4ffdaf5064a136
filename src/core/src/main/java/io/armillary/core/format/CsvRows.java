package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.LineBreaks;
import io.armillary.core.text.SpreadsheetText;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Rows as RFC 4180 CSV. They import again unchanged, and a spreadsheet runs none of them. */
final class CsvRows implements AnswerWriter<Row> {
  // A format is locked while it prints, so a shared one would have every answer wait for the
  // slowest reader.
  private final CSVFormat plain = CSVFormat.RFC4180.builder().get();
  private final CSVFormat quoted = CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get();

  private final Writer out;
  private final List<FieldSpec> fields;
  private final int columns;
  private int printed;

  CsvRows(OutputStream stream, List<FieldSpec> fields) throws IOException {
    this.out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    this.fields = fields;

    for (FieldSpec field : fields) {
      List<String> suffixes =
          switch (field.type()) {
            case REGION -> List.of("", "_encoded");
            case TIMESPAN -> List.of("_begin", "_end", "_scale");
            default -> List.of("");
          };
      for (String suffix : suffixes) {
        print(field.name() + suffix);
      }
    }
    columns = printed;
    endLine();
  }

  @Override
  public void write(Row row) throws IOException {
    for (int i = 0; i < fields.size(); i++) {
      Object value = row.get(i);
      switch (fields.get(i).type()) {
        case REGION -> region((Region) value);
        case TIMESPAN -> timespan((Timespan) value);
        // An empty first cell is quoted, so a row of one null is not a blank line.
        default ->
            print(
                value instanceof String text
                    ? SpreadsheetText.guard(text)
                    : Objects.toString(value, ""));
      }
    }
    endLine();
  }

  @Override
  public void keepAlive() throws IOException {
    endLine();
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(FailureMarks.delimited(',', columns, code, detail));
    out.flush();
  }

  private void print(@Nullable String cell) throws IOException {
    boolean breaksLine = cell != null && LineBreaks.ANY.matchesAnyOf(cell);
    (breaksLine ? quoted : plain).print(cell, out, printed++ == 0);
  }

  private void endLine() throws IOException {
    plain.println(out);
    printed = 0;
  }

  private void region(@Nullable Region region) throws IOException {
    print(region == null ? "" : region.pos());
    print(region == null ? "" : HexFormat.of().formatHex(region.encoded()));
  }

  private void timespan(@Nullable Timespan span) throws IOException {
    print(span == null ? "" : RecordJson.bound(span.begin()));
    print(span == null ? "" : RecordJson.bound(span.end()));
    print(span == null ? "" : "tai");
  }
}

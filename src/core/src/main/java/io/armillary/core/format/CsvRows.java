package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.RecordJson;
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
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/**
 * Rows as RFC 4180 CSV, which a spreadsheet opens without running anything and which imports again
 * unchanged.
 */
final class CsvRows implements AnswerWriter<Row> {
  private final Writer out;
  private final List<FieldSpec> fields;
  private final CSVPrinter csv;

  CsvRows(OutputStream stream, List<FieldSpec> fields) throws IOException {
    this.out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    this.fields = fields;
    this.csv = new CSVPrinter(out, CSVFormat.RFC4180);
    for (FieldSpec field : fields) {
      List<String> suffixes =
          switch (field.type()) {
            case REGION -> List.of("", "_encoded");
            case TIMESPAN -> List.of("_begin", "_end", "_scale");
            default -> List.of("");
          };
      for (String suffix : suffixes) {
        csv.print(field.name() + suffix);
      }
    }
    csv.println();
  }

  @Override
  public void write(Row row) throws IOException {
    for (int i = 0; i < fields.size(); i++) {
      Object value = row.get(i);
      switch (fields.get(i).type()) {
        case REGION -> region((Region) value);
        case TIMESPAN -> timespan((Timespan) value);
        // An empty string is quoted at the start of a line, so a row of one null is not a blank
        // line.
        default ->
            csv.print(
                value instanceof String text
                    ? SpreadsheetText.guard(text)
                    : Objects.toString(value, ""));
      }
    }
    csv.println();
  }

  @Override
  public void keepAlive() throws IOException {
    csv.println();
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write("\"ERROR " + code + ": " + detail.replace('"', '\''));
    out.flush();
  }

  private void region(@Nullable Region region) throws IOException {
    csv.print(region == null ? "" : region.pos());
    csv.print(region == null ? "" : HexFormat.of().formatHex(region.encoded()));
  }

  private void timespan(@Nullable Timespan span) throws IOException {
    csv.print(span == null ? "" : RecordJson.bound(span.begin()));
    csv.print(span == null ? "" : RecordJson.bound(span.end()));
    csv.print(span == null ? "" : "tai");
  }
}

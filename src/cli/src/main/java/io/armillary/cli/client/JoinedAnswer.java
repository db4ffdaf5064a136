package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.AbstractRow;
import io.armillary.api.query.Row;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.RowFormat;
import io.armillary.core.record.FieldValues;
import io.armillary.core.text.ParsedValue;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Makes one answer of those to several requests, which are written to it as JSON Lines. */
public final class JoinedAnswer extends OutputStream {
  /** Takes one row's line, without its ending. */
  @FunctionalInterface
  private interface LineSink {
    void accept(byte[] line) throws IOException;
  }

  private static final ObjectReader JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS).readerFor(Map.class);

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final LineSink sink;
  private final Closeable ending;
  private long rows;

  private JoinedAnswer(LineSink sink, Closeable ending) {
    this.sink = sink;
    this.ending = ending;
  }

  /** Starts an answer in JSON or JSON Lines, whose rows stay as they came. */
  public static JoinedAnswer asJson(OutputStream target, boolean lines) throws IOException {
    OutputStream out = new BufferedOutputStream(target, 1 << 16);
    AtomicBoolean started = new AtomicBoolean();
    out.write((lines ? "" : "{\"rows\":[").getBytes(UTF_8));
    return new JoinedAnswer(
        row -> {
          if (!lines && started.getAndSet(true)) {
            out.write(',');
          }
          out.write(row);
          if (lines) {
            out.write('\n');
          }
        },
        () -> {
          out.write((lines ? "" : "]}\n").getBytes(UTF_8));
          out.flush();
        });
  }

  /** Starts an answer in a flat format, with the writer that a server would use. */
  public static JoinedAnswer asTable(OutputStream out, RowFormat format, List<FieldSpec> fields)
      throws IOException {
    AnswerWriter<Row> writer = format.open(out, fields, false);
    return new JoinedAnswer(
        row -> writer.write(new ParsedRow(fields, JSON.readValue(row))), writer::finish);
  }

  /** Returns how many rows have been written. */
  public long rows() {
    return rows;
  }

  /** Completes the answer. Until then it does not look whole. */
  public void finish() throws IOException {
    ending.close();
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    int start = offset;
    for (int i = offset; i < offset + length; i++) {
      // Spaces before a row only kept the connection alive.
      if (bytes[i] == ' ' && i == start && line.size() == 0) {
        start++;
      } else if (bytes[i] == '\n') {
        line.write(bytes, start, i - start);
        start = i + 1;
        if (line.size() > 0) {
          rows++;
          sink.accept(line.toByteArray());
        }
        line.reset();
      }
    }
    line.write(bytes, start, offset + length - start);
  }

  /** A row that is only to be written. */
  private static final class ParsedRow extends AbstractRow {
    private final List<FieldSpec> fields;
    private final @Nullable Object[] values;

    ParsedRow(List<FieldSpec> fields, Map<String, @Nullable Object> members) {
      this.fields = fields;
      this.values = new Object[fields.size()];
      Arrays.setAll(
          values,
          i ->
              FieldValues.read(
                  fields.get(i).type(),
                  new ParsedValue(fields.get(i).name(), members.get(fields.get(i).name()))));
    }

    @Override
    public List<FieldSpec> fields() {
      return fields;
    }

    @Override
    public @Nullable Object get(int index) {
      return values[index];
    }

    @Override
    public DataCoordinate dataId() {
      throw new IllegalStateException("Cannot give the keys of a row that was read from JSON.");
    }

    @Override
    public DimensionRecord record() {
      throw notARecord();
    }

    @Override
    public Map<String, DimensionRecord> records() {
      return Map.of();
    }
  }
}

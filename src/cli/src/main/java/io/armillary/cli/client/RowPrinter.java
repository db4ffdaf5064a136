package io.armillary.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.cli.console.AnswerOutput;
import io.armillary.cli.console.TextTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows rows that are written to it as JSON Lines in aligned tables, a block at a time. */
public final class RowPrinter extends OutputStream {
  private static final int BLOCK = 1000;
  private static final ObjectMapper JSON = new ObjectMapper();
  private final AnswerOutput output;
  private final PrintStream out;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private @Nullable TextTable table;
  private long rows;

  public RowPrinter(AnswerOutput output) {
    this.output = output;
    this.out = output.printer();
  }

  @Override
  public void write(int b) throws IOException {
    if (b != '\n') {
      line.write(b);
      return;
    }
    JsonNode row = JSON.readTree(line.toByteArray());
    line.reset();
    if (row.isObject()) {
      add(row);
    }
  }

  /** Prints the rows that are still held, and returns how many there were in all. */
  public long finish() throws IOException {
    if (table != null) {
      table.print(out);
    }
    table = null;
    output.checkWritten();
    return rows;
  }

  private void add(JsonNode row) throws IOException {
    if (table == null) {
      out.print(rows == 0 ? "" : "\n");
      table = new TextTable(row.propertyStream().map(Map.Entry::getKey).toList());
    }
    table.add(row.valueStream().map(RowPrinter::cell).toList());
    if (++rows % BLOCK == 0) {
      finish();
    }
  }

  private static String cell(JsonNode value) {
    if (value.has("pos")) {
      return value.get("pos").asText().replaceAll("(\\.\\d{4})\\d+", "$1");
    }
    if (value.has("scale")) {
      return time(value.path("begin")) + " to " + time(value.path("end")) + " TAI";
    }
    return value.isNull() ? "" : value.isContainerNode() ? value.toString() : value.asText();
  }

  private static String time(JsonNode bound) {
    return bound.isTextual()
        ? bound.asText().replaceFirst("(\\.0*|(\\.\\d*?)0*)$", "$2")
        : "unbounded";
  }
}

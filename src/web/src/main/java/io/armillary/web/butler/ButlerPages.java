package io.armillary.web.butler;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.query.Row;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to {@code execute}: each line is a page of rows, a keep-alive or an error. */
final class ButlerPages implements AnswerWriter<Row> {
  private static final int PAGE_ROWS = 1000;

  private final JsonGenerator json;
  private final ButlerResult result;

  /** The records that a general page lists after its rows, by element. */
  private final SetMultimap<String, DimensionRecord> apart = LinkedHashMultimap.create();

  private int inPage;

  ButlerPages(OutputStream out, ButlerResult result) throws IOException {
    this.json = Json.generator(out);
    this.result = result;
  }

  @Override
  public void write(Row row) throws IOException {
    if (inPage++ == 0) {
      json.writeStartObject();
      json.writeStringField("type", result.type());
      json.writeArrayFieldStart("rows");
    }
    switch (result.type()) {
      case ButlerResult.RECORD -> ButlerValues.writeRecord(json, row.record());
      case ButlerResult.GENERAL -> writeGeneral(row);
      default ->
          ButlerValues.writeDataId(
              json, dataId(row), result.query().attachesRecords() ? row.records() : null);
    }
    if (inPage == PAGE_ROWS) {
      endPage();
    }
  }

  @Override
  public void keepAlive() throws IOException {
    line(Map.of("type", "keep-alive"));
  }

  @Override
  public void finish() throws IOException {
    endPage();
    json.close();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    line(ImmutableMap.of("type", "error", "error", ButlerErrors.toTree(code, detail)));
  }

  private void writeGeneral(Row row) throws IOException {
    row.records().values().stream()
        .filter(record -> ButlerResult.isListedApart(record.element()))
        .forEach(record -> apart.put(record.element().name(), record));
    json.writeStartArray();
    for (int i = 0; i < result.columns().size(); i++) {
      ButlerValues.writeValue(json, result.cell(row, i));
    }
    json.writeEndArray();
  }

  private void writeRecordsApart() throws IOException {
    json.writeObjectFieldStart("dimension_records");
    for (String element : apart.keySet()) {
      json.writeArrayFieldStart(element);
      for (DimensionRecord record : apart.get(element)) {
        ButlerValues.writeRecord(json, record);
      }
      json.writeEndArray();
    }
    json.writeEndObject();
    apart.clear();
  }

  /** The client wants the implied keys too, which are the row's later fields. */
  private static Map<String, @Nullable Object> dataId(Row row) {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    for (int i = 0; i < row.fields().size(); i++) {
      keys.put(row.fields().get(i).name(), row.get(i));
    }
    return keys;
  }

  private void line(Map<String, ?> message) throws IOException {
    endPage();
    RecordJson.write(json, message);
    json.writeRaw('\n');
    json.flush();
  }

  private void endPage() throws IOException {
    if (inPage > 0) {
      // A failure may have left a row open.
      while (!json.getOutputContext().getParent().inRoot()) {
        if (json.getOutputContext().inArray()) {
          json.writeEndArray();
        } else {
          json.writeEndObject();
        }
      }
      if (result.type().equals(ButlerResult.GENERAL) && result.query().attachesRecords()) {
        writeRecordsApart();
      }
      json.writeEndObject();
      json.writeRaw('\n');
      inPage = 0;
    }
  }
}

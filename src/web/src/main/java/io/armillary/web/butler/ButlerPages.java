package io.armillary.web.butler;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.ImmutableMap;
import io.armillary.api.query.Row;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.query.Answer;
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
  private final Answer answer;
  private int inPage;

  ButlerPages(OutputStream out, Answer answer) throws IOException {
    this.json = Json.generator(out);
    this.answer = answer;
  }

  @Override
  public void write(Row row) throws IOException {
    if (inPage++ == 0) {
      json.writeStartObject();
      json.writeStringField(
          "type", answer.element() == null ? "data_coordinate" : "dimension_record");
      json.writeArrayFieldStart("rows");
    }
    if (answer.element() == null) {
      ButlerValues.writeDataId(json, dataId(row), answer.withRecords() ? row.records() : null);
    } else {
      ButlerValues.writeRecord(json, row.record());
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
      while (!json.getOutputContext().inRoot()) {
        if (json.getOutputContext().inArray()) {
          json.writeEndArray();
        } else {
          json.writeEndObject();
        }
      }
      json.writeRaw('\n');
      inPage = 0;
    }
  }
}

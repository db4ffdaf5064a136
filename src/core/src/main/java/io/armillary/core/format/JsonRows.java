package io.armillary.core.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.Row;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows as the {@code rows} of one JSON object, or as one object a line. */
public final class JsonRows implements AnswerWriter<Row> {
  private final JsonGenerator json;
  private final SerializedString[] names;
  private final boolean withRecords;
  private final boolean lines;
  private @Nullable Supplier<Optional<String>> next;

  JsonRows(OutputStream out, List<FieldSpec> fields, boolean withRecords, boolean lines)
      throws IOException {
    this.json = Json.generator(out);
    this.names =
        fields.stream()
            .map(field -> new SerializedString(field.name()))
            .toArray(SerializedString[]::new);
    this.withRecords = withRecords;
    this.lines = lines;
    if (!lines) {
      json.writeStartObject();
      json.writeArrayFieldStart("rows");
    }
  }

  /** Starts one page of several. At its end, {@code next} gives the cursor of the following one. */
  public static JsonRows page(
      OutputStream out,
      List<FieldSpec> fields,
      boolean withRecords,
      Supplier<Optional<String>> next)
      throws IOException {
    JsonRows page = new JsonRows(out, fields, withRecords, false);
    page.next = next;
    return page;
  }

  @Override
  public void write(Row row) throws IOException {
    json.writeStartObject();
    for (int i = 0; i < names.length; i++) {
      json.writeFieldName(names[i]);
      RecordJson.write(json, row.get(i));
    }
    if (withRecords) {
      json.writeFieldName("_records");
      RecordJson.write(json, row.records());
    }
    json.writeEndObject();
    if (lines) {
      json.writeRaw('\n');
    }
  }

  @Override
  public void keepAlive() throws IOException {
    json.writeRaw(' ');
    json.flush();
  }

  @Override
  public void finish() throws IOException {
    if (!lines) {
      json.writeEndArray();
      if (next != null) {
        json.writeStringField("next", next.get().orElse(null));
      }
      json.writeEndObject();
      json.writeRaw('\n');
    }
    json.close();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    json.writeRaw((lines ? "" : "\n") + JsonValue.unclosedError(code, detail));
    json.close();
  }
}

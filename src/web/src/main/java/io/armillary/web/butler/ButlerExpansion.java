package io.armillary.web.butler;

import com.fasterxml.jackson.core.JsonGenerator;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.JsonValue;
import io.armillary.core.text.Json;
import java.io.IOException;
import java.io.OutputStream;

/** The answer to {@code expand_data_id}. */
final class ButlerExpansion implements AnswerWriter<ExpandedDataId> {
  private final OutputStream out;
  private final JsonValue frame;

  ButlerExpansion(OutputStream out) {
    this.out = out;
    this.frame = new JsonValue(out);
  }

  @Override
  public void write(ExpandedDataId expanded) throws IOException {
    try (JsonGenerator json = Json.generator(out)) {
      json.writeStartObject();
      json.writeFieldName("data_coordinate");
      ButlerValues.writeExpanded(json, expanded);
      json.writeEndObject();
    }
  }

  @Override
  public void keepAlive() throws IOException {
    frame.keepAlive();
  }

  @Override
  public void finish() throws IOException {
    frame.finish();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    frame.abort(code, detail);
  }
}

package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.ImmutableMap;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import java.io.IOException;
import java.io.OutputStream;

/** An answer that is one tree of values, as JSON. */
public final class JsonValue implements AnswerWriter<Object> {
  private final OutputStream out;

  public JsonValue(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(Object tree) throws IOException {
    try (JsonGenerator json = Json.generator(out)) {
      RecordJson.write(json, tree);
    }
  }

  @Override
  public void keepAlive() throws IOException {
    out.write(' ');
  }

  @Override
  public void finish() throws IOException {
    out.write('\n');
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(unclosedError(code, detail).getBytes(UTF_8));
  }

  /** Returns an error without its last brace, so that no client can parse it as an answer. */
  static String unclosedError(String code, String detail) {
    return "{\"error\":"
        + new String(RecordJson.bytes(ImmutableMap.of("code", code, "detail", detail)), UTF_8);
  }
}

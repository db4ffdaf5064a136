package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.primitives.Bytes;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.Row;
import io.armillary.core.record.RecordJson;
import io.armillary.core.text.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Rows as the {@code rows} of one JSON object, or as one object a line. The rows of a join repeat
 * most of their values, so each column keeps the text of its last one.
 */
public final class JsonRows implements AnswerWriter<Row> {
  private static final int FIRST_BLOCK = 1 << 13;
  private static final int BLOCK = 1 << 16;
  private static final int LONGEST_INTEGER = 20;

  private final OutputStream out;
  private final JsonMember[] members;
  private final @Nullable JsonMember records;
  private final boolean lines;
  private final ByteArrayOutputStream scratch = new ByteArrayOutputStream();
  private final JsonGenerator json;
  private byte[] block = new byte[FIRST_BLOCK];
  private int size;
  private boolean started;
  private @Nullable Supplier<Optional<String>> next;

  JsonRows(OutputStream out, List<FieldSpec> fields, boolean withRecords, boolean lines)
      throws IOException {
    this.out = out;
    this.json = Json.generator(scratch);
    this.lines = lines;
    this.members = new JsonMember[fields.size()];
    for (int i = 0; i < members.length; i++) {
      members[i] = new JsonMember(fields.get(i).name(), i > 0);
    }
    this.records = withRecords ? new JsonMember("_records", members.length > 0) : null;
    if (!lines) {
      put("{\"rows\":[");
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
    makeRoom(2);
    if (started && !lines) {
      block[size++] = ',';
    }
    started = true;
    block[size++] = '{';
    for (int i = 0; i < members.length; i++) {
      members[i].write(row.get(i));
    }
    if (records != null) {
      records.write(row.records());
    }
    makeRoom(2);
    block[size++] = '}';
    if (lines) {
      block[size++] = '\n';
    }
  }

  @Override
  public void keepAlive() throws IOException {
    put(" ");
    flush();
  }

  @Override
  public void finish() throws IOException {
    if (!lines) {
      put("]");
      if (next != null) {
        new JsonMember("next", true).write(next.get().orElse(null));
      }
      put("}\n");
    }
    end();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    put((lines ? "" : "\n") + JsonValue.unclosedError(code, detail));
    end();
  }

  private void end() throws IOException {
    flush();
    json.close();
  }

  private void put(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    put(bytes, bytes.length);
  }

  private void put(byte[] bytes, int length) throws IOException {
    makeRoom(length);
    System.arraycopy(bytes, 0, block, size, length);
    size += length;
  }

  private void makeRoom(int length) throws IOException {
    if (size + length > block.length) {
      flush();
      if (block.length < Math.max(BLOCK, length)) {
        block = new byte[Math.max(BLOCK, length)];
      }
    }
  }

  private void flush() throws IOException {
    int filled = size;
    size = 0;
    out.write(block, 0, filled);
  }

  private byte[] encode(@Nullable Object value) throws IOException {
    scratch.reset();
    RecordJson.write(json, value);
    json.flush();
    return scratch.toByteArray();
  }

  /** One column: its name, followed by the text of the value that it last wrote. */
  private final class JsonMember {
    private static final int MOST_KEPT = 64;

    private final Map<String, byte[]> strings = new HashMap<>();
    private final int nameLength;
    private byte[] text;
    private int length;
    private @Nullable Object last = this;

    JsonMember(String name, boolean follows) throws IOException {
      byte[] label =
          Bytes.concat(follows ? new byte[] {','} : new byte[0], encode(name), new byte[] {':'});
      nameLength = label.length;
      text = Arrays.copyOf(label, nameLength + LONGEST_INTEGER);
    }

    @SuppressWarnings("ReferenceEquality") // To compare values would take as long as to write them.
    void write(@Nullable Object value) throws IOException {
      if (value != last) {
        change(value);
      }
      put(text, length);
    }

    private void change(@Nullable Object value) throws IOException {
      last = value;
      if (value instanceof Long number) {
        length = NumberOutput.outputLong(number, text, nameLength);
        return;
      }
      byte[] bytes = value instanceof String string ? strings.get(string) : null;
      if (bytes == null) {
        bytes = encode(value);
        if (value instanceof String string && strings.size() < MOST_KEPT) {
          strings.put(string, bytes);
        }
      }
      length = nameLength + bytes.length;
      if (length > text.length) {
        text = Arrays.copyOf(text, length);
      }
      System.arraycopy(bytes, 0, text, nameLength, bytes.length);
    }
  }
}

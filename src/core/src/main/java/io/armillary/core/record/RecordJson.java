package io.armillary.core.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.text.Json;
import io.armillary.core.time.TimeText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes records, the values of their fields, and trees of such values, as JSON. */
public final class RecordJson {
  private static final byte[] HEX = "0123456789abcdef".getBytes(UTF_8);

  private RecordJson() {}

  /** Returns a value as {@link #write} writes it, in UTF-8. */
  public static byte[] bytes(@Nullable Object value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JsonGenerator json = Json.generator(out)) {
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /**
   * Writes a field's value, a {@link DimensionRecord}, or a map or collection of these. NaN and the
   * infinities become strings, as does a value of any other class.
   */
  public static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof String text) {
      json.writeString(text);
    } else if (value instanceof Long || value instanceof Integer) {
      json.writeNumber(((Number) value).longValue());
    } else if (value instanceof Double number) {
      json.writeNumber(number);
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof Region region) {
      region(json, region);
    } else if (value instanceof Timespan span) {
      timespan(json, span);
    } else if (value instanceof DimensionRecord record) {
      record(json, record);
    } else if (value instanceof Map<?, ?> members) {
      members(json, members);
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else {
      json.writeString(value.toString());
    }
  }

  /** Returns a bound of a timespan as a TAI date, or null if it is open. */
  public static @Nullable String bound(long tai) {
    return tai == Timespan.NO_BEGIN || tai == Timespan.NO_END ? null : TimeText.format(tai);
  }

  private static void members(JsonGenerator json, Map<?, ?> members) throws IOException {
    json.writeStartObject();
    for (Map.Entry<?, ?> member : members.entrySet()) {
      json.writeFieldName(member.getKey().toString());
      write(json, member.getValue());
    }
    json.writeEndObject();
  }

  private static void record(JsonGenerator json, DimensionRecord record) throws IOException {
    List<FieldSpec> fields = record.element().recordType().fields();
    json.writeStartObject();
    for (int i = 0; i < fields.size(); i++) {
      json.writeFieldName(fields.get(i).name());
      write(json, record.get(i));
    }
    json.writeEndObject();
  }

  private static void region(JsonGenerator json, Region region) throws IOException {
    byte[] encoded = region.encoded();
    byte[] digits = new byte[2 * encoded.length];
    for (int i = 0; i < encoded.length; i++) {
      digits[2 * i] = HEX[(encoded[i] >> 4) & 15];
      digits[2 * i + 1] = HEX[encoded[i] & 15];
    }
    json.writeStartObject();
    json.writeFieldName("encoded");
    json.writeRawUTF8String(digits, 0, digits.length);
    json.writeStringField("pos", region.pos());
    json.writeEndObject();
  }

  private static void timespan(JsonGenerator json, Timespan span) throws IOException {
    json.writeStartObject();
    json.writeStringField("begin", bound(span.begin()));
    json.writeStringField("end", bound(span.end()));
    json.writeStringField("scale", "tai");
    json.writeEndObject();
  }
}

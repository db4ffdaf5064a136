package io.armillary.web.butler;

import com.fasterxml.jackson.core.JsonGenerator;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.RecordJson;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records, data IDs and times as the client spells them. */
final class ButlerValues {
  /** The Butler's times run from 1970 to this, 2100-01-01 TAI. Both ends stand for no bound. */
  private static final long LAST = 4_102_444_800_000_000_000L;

  private ButlerValues() {}

  static Timespan timespan(long begin, long end) {
    return begin >= end
        ? Timespan.EMPTY
        : new Timespan(begin <= 0 ? Timespan.NO_BEGIN : begin, end >= LAST ? Timespan.NO_END : end);
  }

  static void writeRecord(JsonGenerator json, DimensionRecord record) throws IOException {
    List<FieldSpec> fields = record.element().recordType().fields();
    json.writeStartObject();
    json.writeStringField("definition", record.element().name());
    json.writeObjectFieldStart("record");
    for (int i = 0; i < fields.size(); i++) {
      json.writeFieldName(fields.get(i).name());
      writeValue(json, record.get(i));
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  static void writeDataId(
      JsonGenerator json, Map<String, ?> keys, @Nullable Map<String, DimensionRecord> records)
      throws IOException {
    json.writeStartObject();
    json.writeFieldName("dataId");
    RecordJson.write(json, keys);
    if (records == null) {
      json.writeNullField("records");
    } else {
      json.writeObjectFieldStart("records");
      for (DimensionRecord record : records.values()) {
        json.writeFieldName(record.element().name());
        writeRecord(json, record);
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void writeValue(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Region region) {
      json.writeString(HexFormat.of().formatHex(region.encoded()));
    } else if (value instanceof Timespan span) {
      long begin = Math.max(0, span.begin());
      long end = Math.min(LAST, span.end());
      json.writeArray(begin < end ? new long[] {begin, end} : new long[] {LAST, 0}, 0, 2);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      // Python reads these bare, and would take a string for a string.
      json.writeNumber(number.toString());
    } else {
      RecordJson.write(json, value);
    }
  }
}

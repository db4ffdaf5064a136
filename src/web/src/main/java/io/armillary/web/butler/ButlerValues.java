package io.armillary.web.butler;

import com.fasterxml.jackson.core.JsonGenerator;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.record.RecordJson;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.time.ButlerTimes;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Records, data IDs and times as the client spells them. */
final class ButlerValues {

  private ButlerValues() {}

  static void writeRecord(JsonGenerator json, DimensionRecord record) throws IOException {
    DimensionRecord shown =
        record.element() instanceof SkyPixDimension pixels
            ? record.with(
                RecordType.REGION, Pixelization.of(pixels).butlerRegion((Long) record.key().get(0)))
            : record;
    writeRecord(json, record.element(), shown::get);
  }

  private static void writeRecord(
      JsonGenerator json, DimensionElement element, IntFunction<@Nullable Object> values)
      throws IOException {
    List<FieldSpec> fields = element.recordType().fields();
    json.writeStartObject();
    json.writeStringField("definition", element.name());
    json.writeObjectFieldStart("record");
    for (int i = 0; i < fields.size(); i++) {
      json.writeFieldName(fields.get(i).name());
      writeValue(json, values.apply(i));
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  /**
   * Writes an expanded data ID. The client looks up a record of every element, and its protocol
   * cannot say that one is missing. So a missing one is sent with its keys and nothing else.
   */
  static void writeExpanded(JsonGenerator json, ExpandedDataId expanded) throws IOException {
    Map<String, Object> keys = expanded.dataId().values();
    json.writeStartObject();
    json.writeFieldName("dataId");
    RecordJson.write(json, keys);
    json.writeObjectFieldStart("records");
    for (DimensionElement element : expanded.dataId().group().elements()) {
      DimensionRecord record = expanded.records().get(element.name());
      List<Dimension> own = element.dimensions();
      json.writeFieldName(element.name());
      if (record == null) {
        writeRecord(json, element, i -> i < own.size() ? keys.get(own.get(i).name()) : null);
      } else {
        writeRecord(json, record);
      }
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

  static void writeValue(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Region region) {
      json.writeString(HexFormat.of().formatHex(region.encoded()));
    } else if (value instanceof Timespan span) {
      json.writeArray(ButlerTimes.bounds(span), 0, 2);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      // Python reads these bare, and would take a string for a string.
      json.writeNumber(number.toString());
    } else {
      RecordJson.write(json, value);
    }
  }
}

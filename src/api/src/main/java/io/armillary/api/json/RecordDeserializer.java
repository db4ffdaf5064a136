package io.armillary.api.json;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.RecordType;
import jakarta.json.bind.serializer.DeserializationContext;
import jakarta.json.bind.serializer.JsonbDeserializer;
import jakarta.json.stream.JsonParser;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the records of one element, which a record's JSON does not name. */
final class RecordDeserializer implements JsonbDeserializer<DimensionRecord> {
  private final RecordType recordType;

  RecordDeserializer(DimensionElement element) {
    this.recordType = element.recordType();
  }

  @Override
  public @Nullable DimensionRecord deserialize(
      JsonParser json, DeserializationContext context, Type type) {
    Map<String, @Nullable Object> values =
        JsonFields.read(json, "a record of " + recordType.element(), recordType::field);
    return values == null ? null : recordType.of(values);
  }
}

package io.armillary.api.dimension;

import io.armillary.api.value.ValueJson;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;

/** Has JSON-B write records and data IDs as the HTTP routes do, and an element as its name. */
final class DimensionSerializers {
  private DimensionSerializers() {}

  public static final class OfRecord implements JsonbSerializer<DimensionRecord> {
    @Override
    public void serialize(
        DimensionRecord record, JsonGenerator json, SerializationContext context) {
      ValueJson.write(record.toMap(), json, context);
    }
  }

  public static final class OfDataId implements JsonbSerializer<DataCoordinate> {
    @Override
    public void serialize(DataCoordinate dataId, JsonGenerator json, SerializationContext context) {
      ValueJson.write(dataId.values(), json, context);
    }
  }

  public static final class OfElement implements JsonbSerializer<DimensionElement> {
    @Override
    public void serialize(
        DimensionElement element, JsonGenerator json, SerializationContext context) {
      json.write(element.name());
    }
  }
}

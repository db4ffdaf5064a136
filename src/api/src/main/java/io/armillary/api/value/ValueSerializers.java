package io.armillary.api.value;

import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;

/** Has JSON-B write hashes, regions and timespans as the HTTP routes do. */
final class ValueSerializers {
  private ValueSerializers() {}

  public static final class OfHash implements JsonbSerializer<Hash> {
    @Override
    public void serialize(Hash hash, JsonGenerator json, SerializationContext context) {
      ValueJson.write(hash, json, context);
    }
  }

  public static final class OfRegion implements JsonbSerializer<Region> {
    @Override
    public void serialize(Region region, JsonGenerator json, SerializationContext context) {
      ValueJson.write(region, json, context);
    }
  }

  public static final class OfTimespan implements JsonbSerializer<Timespan> {
    @Override
    public void serialize(Timespan timespan, JsonGenerator json, SerializationContext context) {
      ValueJson.write(timespan, json, context);
    }
  }
}

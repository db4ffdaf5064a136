package io.armillary.api.value;

import jakarta.json.bind.serializer.DeserializationContext;
import jakarta.json.bind.serializer.JsonbDeserializer;
import jakarta.json.stream.JsonParser;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Has JSON-B read hashes, regions and timespans, which are checked as they are built. */
final class ValueDeserializers {
  private ValueDeserializers() {}

  public static final class ToHash implements JsonbDeserializer<Hash> {
    @Override
    public @Nullable Hash deserialize(JsonParser json, DeserializationContext context, Type type) {
      return (Hash) ValueJson.read(json.getValue(), Hash.class);
    }
  }

  public static final class ToRegion implements JsonbDeserializer<Region> {
    @Override
    public @Nullable Region deserialize(
        JsonParser json, DeserializationContext context, Type type) {
      return (Region) ValueJson.read(json.getValue(), Region.class);
    }
  }

  public static final class ToTimespan implements JsonbDeserializer<Timespan> {
    @Override
    public @Nullable Timespan deserialize(
        JsonParser json, DeserializationContext context, Type type) {
      return (Timespan) ValueJson.read(json.getValue(), Timespan.class);
    }
  }
}

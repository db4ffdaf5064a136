package io.armillary.api.json;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionUniverse;
import jakarta.json.bind.serializer.DeserializationContext;
import jakarta.json.bind.serializer.JsonbDeserializer;
import jakarta.json.stream.JsonParser;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the data IDs of one universe. */
final class DataIdDeserializer implements JsonbDeserializer<DataCoordinate> {
  private final DimensionUniverse universe;

  DataIdDeserializer(DimensionUniverse universe) {
    this.universe = universe;
  }

  @Override
  public @Nullable DataCoordinate deserialize(
      JsonParser json, DeserializationContext context, Type type) {
    Map<String, @Nullable Object> keys =
        JsonFields.read(json, "a data ID", name -> universe.dimension(name).keyField());
    return keys == null ? null : DataCoordinate.of(universe, keys);
  }
}

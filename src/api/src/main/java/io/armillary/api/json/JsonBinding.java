package io.armillary.api.json;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.query.Row;
import io.armillary.api.value.Hash;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.JsonbException;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.serializer.JsonbSerializer;
import java.util.stream.Stream;

/**
 * Configures JSON-B to read records and data IDs, and to write them exactly as the HTTP routes do
 * wherever they occur.
 *
 * <pre>{@code
 * Jsonb jsonb = JsonbBuilder.create(JsonBinding.config(universe.element("visit")));
 * DimensionRecord visit = jsonb.fromJson(text, DimensionRecord.class);
 * }</pre>
 *
 * <p>Reading an invalid value throws a {@link JsonbException} whose cause says why.
 */
public final class JsonBinding {
  private JsonBinding() {}

  /** Returns a new configuration that writes every value of the API. */
  public static JsonbConfig config() {
    return new JsonbConfig()
        .withSerializers(
            Stream.of(DimensionRecord.class, DataCoordinate.class, Hash.class, Row.class)
                .map(JsonBinding::serializerOf)
                .toArray(JsonbSerializer<?>[]::new));
  }

  /** Returns a new configuration that also reads the data IDs of a universe. */
  public static JsonbConfig config(DimensionUniverse universe) {
    return config().withDeserializers(new DataIdDeserializer(universe));
  }

  /** Returns a new configuration that also reads an element's records, and any data ID. */
  public static JsonbConfig config(DimensionElement element) {
    return config(element.universe()).withDeserializers(new RecordDeserializer(element));
  }

  /** The serializers are hidden in their own packages, and only the annotations name them. */
  private static JsonbSerializer<?> serializerOf(Class<?> type) {
    try {
      return type.getAnnotation(JsonbTypeSerializer.class).value().getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new JsonbException("Cannot make the serializer of " + type.getName() + ".", e);
    }
  }
}

package io.armillary.api.json;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.Words;
import io.armillary.api.value.ValueJson;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.json.stream.JsonParser;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the members of a JSON object as the values of fields. */
final class JsonFields {
  private JsonFields() {}

  /**
   * Returns the values by name, or null for JSON's null.
   *
   * @param what the thing that is read, for a message
   * @param fields finds the field of a name, or throws
   */
  static @Nullable Map<String, @Nullable Object> read(
      JsonParser parser, String what, Function<String, FieldSpec> fields) {
    JsonValue json = parser.getValue();
    if (json.equals(JsonValue.NULL)) {
      return null;
    }
    if (!(json instanceof JsonObject members)) {
      throw new IllegalArgumentException(
          "Cannot read " + what + " from " + Words.show(json) + ": it is not an object.");
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    members.forEach(
        (name, member) -> {
          if (name.equals(ValueJson.TAG)) {
            return;
          }
          Class<?> type = fields.apply(name).type().javaType();
          try {
            values.put(name, ValueJson.read(member, type));
          } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                "Cannot read " + name + " of " + what + ": " + e.getMessage() + ".", e);
          }
        });
    return values;
  }
}

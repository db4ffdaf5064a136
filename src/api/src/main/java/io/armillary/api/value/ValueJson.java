package io.armillary.api.value;

import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.config.PropertyVisibilityStrategy;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonGenerator;
import java.io.StringReader;
import java.io.StringWriter;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The JSON forms of field values, for the serializers of each package. Not part of the stable API.
 */
public final class ValueJson {
  /** The first key of {@link #tagged} members. No field starts with an underscore. */
  public static final String TAG = "_type";

  private static final DateTimeFormatter NINE_DECIMALS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSS", Locale.ROOT);

  private ValueJson() {}

  /** Shows JSON-B the getters that are annotated for it, so that they need not be public. */
  public static final class AnnotatedOnly implements PropertyVisibilityStrategy {
    @Override
    public boolean isVisible(Field field) {
      return false;
    }

    @Override
    public boolean isVisible(Method getter) {
      return getter.isAnnotationPresent(JsonbProperty.class);
    }
  }

  /** Writes a property as {@link #write} does. */
  public static final class Tree implements JsonbSerializer<Object> {
    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
      write(value, json, context);
    }
  }

  /**
   * Writes a map's entries as the members of the object that JSON-B has begun.
   *
   * <p>Yasson ignores a class's serializer in a map, an array, an {@code Optional} or an untyped
   * list, and from then on everywhere. It writes the bean properties instead. So such a class also
   * has one property with this serializer, which is named after the map's first key.
   */
  public static final class Inline implements JsonbSerializer<Map<String, ?>> {
    private final JsonProvider provider = JsonProvider.provider();

    @Override
    public void serialize(
        Map<String, ?> members, JsonGenerator json, SerializationContext context) {
      boolean keyIsWritten = true;
      for (Map.Entry<String, ?> member : members.entrySet()) {
        if (!keyIsWritten) {
          json.writeKey(member.getKey());
        }
        Object value = member.getValue();
        if (value instanceof Map
            || value instanceof Collection
            || value instanceof Region
            || value instanceof Timespan) {
          json.write(whole(value, context));
        } else {
          write(value, json, context);
        }
        keyIsWritten = false;
      }
    }

    /** Yasson lets a serializer write nothing after the end of its first object or array. */
    private JsonValue whole(Object value, SerializationContext context) {
      StringWriter text = new StringWriter();
      try (JsonGenerator out = provider.createGenerator(text)) {
        write(value, out, context);
      }
      try (JsonReader in = provider.createReader(new StringReader(text.toString()))) {
        return in.readValue();
      }
    }
  }

  /** Returns the members for {@link Inline} of an object that has no fixed first key. */
  public static Map<String, @Nullable Object> tagged(String type, Map<String, ?> members) {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put(TAG, type);
    all.putAll(members);
    return all;
  }

  static Map<String, ?> members(Region region) {
    return new TreeMap<>(
        Map.of("encoded", HexFormat.of().formatHex(region.encoded()), "pos", region.pos()));
  }

  static Map<String, ?> members(Timespan span) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    members.put("begin", span.begin() == Timespan.NO_BEGIN ? null : date(span.begin()));
    members.put("end", span.end() == Timespan.NO_END ? null : date(span.end()));
    members.put("scale", "tai");
    return members;
  }

  /** Writes a field's value, or a map or collection of them, and leaves any other to JSON-B. */
  public static void write(
      @Nullable Object value, JsonGenerator json, SerializationContext context) {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      // JSON has no number for NaN or an infinity.
      json.write(number.toString());
    } else if (value instanceof Double number) {
      json.write(number.doubleValue());
    } else if (value instanceof Long number) {
      // Some JSON-B implementations would write a large one as a string.
      json.write(number.longValue());
    } else if (value instanceof String || value instanceof Hash) {
      json.write(value.toString());
    } else if (value instanceof Region region) {
      write(members(region), json, context);
    } else if (value instanceof Timespan span) {
      write(members(span), json, context);
    } else if (value instanceof Map<?, ?> members) {
      json.writeStartObject();
      members.forEach((name, member) -> write(member, json.writeKey(name.toString()), context));
      json.writeEnd();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      items.forEach(item -> write(item, json, context));
      json.writeEnd();
    } else {
      context.serialize(value, json);
    }
  }

  /** Returns nanoseconds of TAI as a TAI date with nine decimals. */
  public static String date(long tai) {
    return NINE_DECIMALS.format(Instant.EPOCH.plusNanos(tai).atOffset(ZoneOffset.UTC));
  }

  /**
   * Reads what {@link #write} wrote.
   *
   * @param type the Java class of a field's values
   * @throws IllegalArgumentException if the JSON is not a value of that class
   */
  public static @Nullable Object read(JsonValue json, Class<?> type) {
    if (json.getValueType() == JsonValue.ValueType.NULL) {
      return null;
    } else if (type == Long.class) {
      return integer(json);
    } else if (type == Double.class) {
      return number(json);
    } else if (type == Boolean.class) {
      return flag(json);
    } else if (type == Hash.class) {
      return Hash.fromHex(text(json));
    } else if (type == Region.class) {
      return region(json);
    }
    return type == Timespan.class ? timespan(json) : text(json);
  }

  private static String text(JsonValue json) {
    if (json instanceof JsonString text) {
      return text.getString();
    }
    throw notA("string", json);
  }

  private static long integer(JsonValue json) {
    try {
      if (json instanceof JsonNumber number) {
        return number.longValueExact();
      }
    } catch (ArithmeticException e) {
      throw notA("whole number of at most 64 bits", json);
    }
    throw notA("whole number", json);
  }

  private static double number(JsonValue json) {
    if (json instanceof JsonNumber number) {
      return number.doubleValue();
    }
    if (json instanceof JsonString text && text.getString().matches("NaN|-?Infinity")) {
      return Double.parseDouble(text.getString());
    }
    throw notA("number", json);
  }

  private static boolean flag(JsonValue json) {
    return switch (json.getValueType()) {
      case TRUE -> true;
      case FALSE -> false;
      default -> throw notA("boolean", json);
    };
  }

  private static Region region(JsonValue json) {
    if (json instanceof JsonString pos) {
      return Region.fromPos(pos.getString());
    }
    JsonObject members = object(json, "region", Set.of("encoded", "pos"));
    JsonValue encoded = members.getOrDefault("encoded", JsonValue.NULL);
    return encoded.equals(JsonValue.NULL)
        ? Region.fromPos(text(members.getOrDefault("pos", JsonValue.NULL)))
        : Region.decode(HexFormat.of().parseHex(text(encoded)));
  }

  private static Timespan timespan(JsonValue json) {
    // JSON-B wrote a timespan with the member "empty" before it had a serializer.
    JsonObject members = object(json, "timespan", Set.of("begin", "end", "scale", "empty"));
    long begin = bound(members, "begin", Timespan.NO_BEGIN);
    long end = bound(members, "end", Timespan.NO_END);
    if (begin > end) {
      throw new IllegalArgumentException("the timespan ends before it begins");
    }
    return new Timespan(begin, end);
  }

  private static long bound(JsonObject timespan, String name, long ifNull) {
    JsonValue bound = timespan.getOrDefault(name, JsonValue.NULL);
    if (bound.equals(JsonValue.NULL)) {
      return ifNull;
    }
    if (bound instanceof JsonNumber) {
      return integer(bound);
    }
    // Other scales need the table of leap seconds, which only the registry has.
    if (!timespan.getString("scale", "").equalsIgnoreCase("tai")) {
      throw new IllegalArgumentException("JSON-B reads only timespans whose scale is tai");
    }
    try {
      return Duration.between(
              Instant.EPOCH, LocalDateTime.parse(text(bound)).toInstant(ZoneOffset.UTC))
          .toNanos();
    } catch (DateTimeException | ArithmeticException e) {
      throw notA("time such as 2025-06-01T03:00:00", bound);
    }
  }

  private static JsonObject object(JsonValue json, String kind, Set<String> names) {
    if (json instanceof JsonObject members && names.containsAll(members.keySet())) {
      return members;
    }
    throw notA(kind, json);
  }

  private static IllegalArgumentException notA(String kind, JsonValue json) {
    return new IllegalArgumentException(
        String.format(Locale.ROOT, "%.200s is not a %s", json, kind));
  }
}

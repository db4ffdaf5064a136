package io.armillary.api.dimension;

import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One valid record of an element. Its {@link RecordType} makes it. */
@JsonbTypeSerializer(DimensionSerializers.OfRecord.class)
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class DimensionRecord implements Serializable {
  private static final long serialVersionUID = 1L;

  private final RecordType type;
  private final @Nullable Object[] values;

  DimensionRecord(RecordType type, @Nullable Object[] values) {
    this.type = type;
    this.values = values;
  }

  public DimensionElement element() {
    return type.element();
  }

  /**
   * Returns the value of the field at a position of {@link RecordType#fields}.
   *
   * @throws IndexOutOfBoundsException if there is no such position
   */
  public @Nullable Object get(int index) {
    return values[index];
  }

  /**
   * Returns a field's value.
   *
   * @return null, or an instance of the field's {@link FieldType#javaType}
   * @throws IllegalArgumentException if there is no such field
   */
  public @Nullable Object get(String field) {
    return values[type.indexOf(field)];
  }

  /**
   * Returns a field's value, or nothing if it is null.
   *
   * @param javaType the field's {@link FieldType#javaType}, so {@code Long.class} for an int
   * @throws IllegalArgumentException if there is no such field, or it has another type
   */
  public <T> Optional<T> get(String field, Class<T> javaType) {
    FieldType declared = type.field(field).type();
    if (!javaType.isAssignableFrom(declared.javaType())) {
      throw new IllegalArgumentException(
          "Cannot read "
              + element()
              + "."
              + field
              + " as "
              + javaType.getSimpleName()
              + ": it is a "
              + declared.javaType().getSimpleName()
              + ".");
    }
    return Optional.ofNullable(javaType.cast(get(field)));
  }

  /** Returns the region, if the element is spatial and the region is known. */
  public Optional<Region> region() {
    return element().spatial().flatMap(family -> get(RecordType.REGION, Region.class));
  }

  /** Returns the timespan, if the element is temporal and the time is known. */
  public Optional<Timespan> timespan() {
    return element().temporal().flatMap(family -> get(RecordType.TIMESPAN, Timespan.class));
  }

  /** Returns the keys of the element's required dimensions, which identify this record. */
  public List<Object> key() {
    return List.of(Arrays.copyOf(values, element().required().size()));
  }

  /** Returns the keys of the element's required and implied dimensions. */
  public DataCoordinate dataId() {
    Map<String, @Nullable Object> keys = new HashMap<>();
    List<Dimension> dimensions = element().dimensions();
    for (int i = 0; i < dimensions.size(); i++) {
      keys.put(dimensions.get(i).name(), values[i]);
    }
    return DataCoordinate.of(element().minimalGroup(), keys);
  }

  /**
   * Returns a copy with one field changed.
   *
   * @throws IllegalArgumentException if there is no such field
   * @throws InvalidRecordException if the value does not fit the field
   */
  public DimensionRecord with(String field, @Nullable Object value) {
    @Nullable Object[] changed = values.clone();
    changed[type.indexOf(field)] = value;
    return type.ofValues(changed);
  }

  /** Returns every field by name, in order. */
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      map.put(type.fields().get(i).name(), values[i]);
    }
    return map;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DimensionRecord record
        && type.equals(record.type)
        && Arrays.equals(values, record.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  /** Returns the element and the key, as in {@code visit {instrument: HSC, visit: 318}}. */
  @Override
  public String toString() {
    return type.label(values);
  }

  private Object readResolve() throws InvalidObjectException {
    return SerialForms.rebuild(() -> type.ofValues(values));
  }

  @JsonbProperty(ValueJson.TAG)
  @JsonbTypeSerializer(ValueJson.Inline.class)
  Map<String, ?> getJson() {
    return ValueJson.tagged("record", toMap());
  }
}

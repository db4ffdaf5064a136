package io.armillary.api.dimension;

import static java.util.stream.Collectors.joining;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A data ID: a key for each required dimension of a group, and maybe for implied ones.
 *
 * <p>Two data IDs are equal if their groups and their required keys are.
 */
@JsonbTypeSerializer(DimensionSerializers.OfDataId.class)
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class DataCoordinate implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DimensionGroup group;
  private final Map<String, Object> values;

  private DataCoordinate(DimensionGroup group, Map<String, Object> values) {
    this.group = group;
    this.values = Collections.unmodifiableMap(values);
  }

  /**
   * Returns the data ID of the dimensions that {@code values} names.
   *
   * @param values keys by dimension name, as in {@code Map.of("instrument", "HSC", "visit", 318)}
   * @throws InvalidQueryException if a name is not a dimension, a key has the wrong type, or a
   *     required key is missing
   */
  public static DataCoordinate of(DimensionUniverse universe, Map<String, ?> values) {
    return of(universe.group(values.keySet()), values);
  }

  /**
   * Returns the data ID of a group.
   *
   * @param values keys by dimension name; names outside the group are ignored
   * @throws InvalidQueryException if a key has the wrong type, or a required key is missing
   */
  public static DataCoordinate of(DimensionGroup group, Map<String, ?> values) {
    Map<String, Object> checked = new LinkedHashMap<>();
    try {
      for (Dimension dimension : group.keyOrder()) {
        Object value = values.get(dimension.name());
        if (value != null) {
          checked.put(dimension.name(), dimension.keyField().convert(value));
        } else if (group.required().contains(dimension)) {
          throw new IllegalArgumentException(dimension + " is missing");
        }
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(
          "Cannot use the data ID " + show(values) + ": " + e.getMessage() + ".");
    }
    return new DataCoordinate(group, checked);
  }

  public DimensionGroup group() {
    return group;
  }

  /** Returns the known keys by dimension name, required ones first. */
  public Map<String, Object> values() {
    return values;
  }

  /**
   * Returns the key of a dimension.
   *
   * @return a {@link Long}, a {@link String} or a {@code Hash}, as the dimension declares
   * @throws InvalidQueryException if this data ID does not have that key
   */
  public Object get(String dimension) {
    Object value = values.get(dimension);
    if (value == null) {
      throw new InvalidQueryException(
          "Cannot use the data ID " + this + ": " + dimension + " is missing.");
    }
    return value;
  }

  /**
   * Returns the keys that identify a record of an element, as {@link DimensionRecord#key} does.
   *
   * @throws InvalidQueryException if this data ID lacks one of those keys
   */
  public List<Object> keyOf(DimensionElement element) {
    return keys(element.required());
  }

  private List<Object> keys(List<Dimension> dimensions) {
    return dimensions.stream().map(d -> get(d.name())).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataCoordinate id
        && group.equals(id.group)
        && keys(group.required()).equals(id.keys(group.required()));
  }

  @Override
  public int hashCode() {
    return keys(group.required()).hashCode();
  }

  @Override
  public String toString() {
    return show(values);
  }

  static String show(Map<String, ?> values) {
    return values.entrySet().stream()
        .map(
            e ->
                e.getKey()
                    + ": "
                    + (e.getValue() instanceof String text && text.length() < 100
                        ? text
                        : Words.show(e.getValue())))
        .collect(joining(", ", "{", "}"));
  }

  private Object readResolve() throws InvalidObjectException {
    return SerialForms.rebuild(() -> of(group, values));
  }

  @JsonbProperty(ValueJson.TAG)
  @JsonbTypeSerializer(ValueJson.Inline.class)
  Map<String, ?> getJson() {
    return ValueJson.tagged("data_id", values);
  }
}

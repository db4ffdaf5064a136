package io.armillary.api.dimension;

import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fields of one element's records, and the only way to make such a record. */
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class RecordType implements Serializable {
  public static final String REGION = "region";
  public static final String TIMESPAN = "timespan";

  private static final long serialVersionUID = 1L;

  private final DimensionElement element;
  private final List<FieldSpec> fields;
  private final Map<String, Integer> positions = new LinkedHashMap<>();

  RecordType(DimensionElement element) {
    this.element = element;
    List<FieldSpec> all = new ArrayList<>();
    for (Dimension dimension : element.dimensions()) {
      all.add(
          dimension.equals(element)
              ? dimension.primaryKey().as(dimension.primaryKey().name(), false)
              : dimension.keyField());
    }
    if (element instanceof Dimension dimension) {
      dimension.alternateKeys().forEach(key -> all.add(key.as(key.name(), true)));
    }
    all.addAll(element.metadata());
    element
        .spatial()
        .ifPresent(
            family ->
                all.add(new FieldSpec(REGION, FieldType.REGION, 0, true, "The area of sky.")));
    element
        .temporal()
        .ifPresent(
            family ->
                all.add(
                    new FieldSpec(TIMESPAN, FieldType.TIMESPAN, 0, true, "The interval of time.")));
    for (FieldSpec field : all) {
      if (positions.put(field.name(), positions.size()) != null) {
        throw UniverseRules.refusal(element.name(), "it has two fields named " + field.name());
      }
    }
    this.fields = List.copyOf(all);
  }

  public DimensionElement element() {
    return element;
  }

  /** Returns the required keys, implied keys, alternate keys, metadata, region and timespan. */
  public List<FieldSpec> fields() {
    return fields;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(positions.keySet());
  }

  /**
   * Returns where a field is in {@link #fields}.
   *
   * @throws IllegalArgumentException if there is no such field
   */
  public int indexOf(String field) {
    Integer position = positions.get(field);
    if (position == null) {
      throw new IllegalArgumentException(
          element + " has no field " + Words.show(field) + "." + Words.suggest(field, names()));
    }
    return position;
  }

  /**
   * Returns the field of a name.
   *
   * @throws IllegalArgumentException if there is no such field
   */
  public FieldSpec field(String name) {
    return fields.get(indexOf(name));
  }

  /**
   * Makes a record from values by field name. A field left out is null.
   *
   * @param values the values; a dimension's own key goes by its field's name, such as {@code id},
   *     and a parent's key by the parent's name
   * @throws InvalidRecordException if a name is unknown, or a value fails {@link FieldSpec#check}
   */
  public DimensionRecord of(Map<String, ?> values) {
    @Nullable Object[] ordered = new Object[fields.size()];
    values.forEach(
        (name, value) -> {
          if (positions.containsKey(name)) {
            ordered[indexOf(name)] = value;
          }
        });
    try {
      values.keySet().forEach(this::indexOf);
    } catch (IllegalArgumentException e) {
      throw refusal(ordered, e);
    }
    return ofValues(ordered);
  }

  /**
   * Makes a record from one value for each of {@link #fields}, in that order.
   *
   * @throws InvalidRecordException if the count is wrong, or a value does not fit its field
   */
  public DimensionRecord ofValues(@Nullable Object... values) {
    if (values.length != fields.size()) {
      throw new InvalidRecordException(
          "Cannot accept "
              + element
              + ": it has "
              + fields.size()
              + " fields, not "
              + values.length
              + ".");
    }
    @Nullable Object[] checked = new Object[values.length];
    try {
      for (int i = 0; i < values.length; i++) {
        checked[i] = fields.get(i).check(values[i]);
      }
    } catch (IllegalArgumentException e) {
      throw refusal(values, e);
    }
    return new DimensionRecord(this, checked);
  }

  String label(@Nullable Object[] values) {
    Map<String, Object> key = new LinkedHashMap<>();
    for (int i = 0; i < element.required().size(); i++) {
      Object value = values[i];
      if (value != null) {
        key.put(element.required().get(i).name(), value);
      }
    }
    return element + " " + DataCoordinate.show(key);
  }

  private InvalidRecordException refusal(
      @Nullable Object[] values, IllegalArgumentException cause) {
    String why = String.valueOf(cause.getMessage());
    return new InvalidRecordException(
        "Cannot accept "
            + label(values)
            + ": "
            + why
            + (why.endsWith(".") || why.endsWith("?") ? "" : "."),
        cause);
  }

  private Object writeReplace() {
    return new SerialForms.RecordTypeForm(element);
  }

  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw SerialForms.bypassed();
  }

  @JsonbProperty
  List<FieldSpec> getFields() {
    return fields;
  }
}

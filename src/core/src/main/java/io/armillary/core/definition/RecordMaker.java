package io.armillary.core.definition;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.RecordType;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the records of an element that a kind knows by name, in any universe that fits it. */
public final class RecordMaker {
  private final RecordType type;
  private final int[] positions;

  /**
   * Finds an element and its fields.
   *
   * @param needed fields that the element must have
   * @param optional fields whose values are dropped if the element lacks them
   * @throws IllegalArgumentException if the universe lacks the element or a needed field, or
   *     demands a field that is in neither list
   */
  public RecordMaker(
      DimensionUniverse universe, String element, List<String> needed, List<String> optional) {
    type =
        universe
            .find(element)
            .filter(DimensionElement::hasOwnTable)
            .orElseThrow(() -> lacking("the element " + element))
            .recordType();
    for (String field : needed) {
      if (!type.names().contains(field)) {
        throw lacking("the field " + element + "." + field);
      }
    }
    List<String> given = Stream.concat(needed.stream(), optional.stream()).toList();
    for (FieldSpec field : type.fields()) {
      if (!field.nullable() && !given.contains(field.name())) {
        throw new IllegalArgumentException(
            "this universe demands " + element + "." + field.name() + ", which it does not give");
      }
    }
    positions =
        given.stream()
            .mapToInt(field -> type.names().contains(field) ? type.indexOf(field) : -1)
            .toArray();
  }

  public DimensionElement element() {
    return type.element();
  }

  /** Takes a value for each needed field, then for each optional one. */
  public DimensionRecord make(@Nullable Object... values) {
    @Nullable Object[] ordered = new Object[type.fields().size()];
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] >= 0) {
        ordered[positions[i]] = values[i];
      }
    }
    return type.ofValues(ordered);
  }

  private static IllegalArgumentException lacking(String what) {
    return new IllegalArgumentException("it needs " + what + ", which this universe lacks");
  }
}

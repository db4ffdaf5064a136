package io.armillary.api.relation;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import java.io.Serializable;

/** A column of a relation. Relations that share a key column are joined on it. */
public sealed interface Column extends Serializable {
  /**
   * Returns the column of an element's field.
   *
   * @return a {@link Key} if the field holds a dimension's key, and otherwise a {@link Field}
   * @throws IllegalArgumentException if the element has no such field
   */
  static Column of(DimensionElement element, String field) {
    int index = element.recordType().indexOf(field);
    return index < element.dimensions().size()
        ? new Key(element.dimensions().get(index))
        : new Field(element, field);
  }

  /** Returns the element whose records define the column. */
  DimensionElement element();

  /** Returns the column's type, and its name in a result. */
  FieldSpec spec();

  /** The primary key of a dimension. */
  record Key(Dimension element) implements Column {
    @Override
    public FieldSpec spec() {
      return element.keyField();
    }

    @Override
    public String toString() {
      return element.name();
    }
  }

  /** Any other field of an element. */
  record Field(DimensionElement element, String name) implements Column {
    @Override
    public FieldSpec spec() {
      return element.recordType().field(name);
    }

    @Override
    public String toString() {
      return element + "." + name;
    }
  }
}

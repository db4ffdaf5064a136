package io.armillary.api.relation;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;

public sealed interface Column {
  static Column of(DimensionElement element, String field) {
    throw null;
  }

  DimensionElement element();

  FieldSpec spec();

  record Key(Dimension element) implements Column {
    @Override
    public FieldSpec spec() {
      throw null;
    }

    @Override
    public String toString() {
      throw null;
    }
  }

  record Field(DimensionElement element, String name) implements Column {
    @Override
    public FieldSpec spec() {
      throw null;
    }

    @Override
    public String toString() {
      throw null;
    }
  }
}

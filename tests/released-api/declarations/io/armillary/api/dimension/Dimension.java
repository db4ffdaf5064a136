package io.armillary.api.dimension;

import java.util.List;

public sealed interface Dimension extends DimensionElement
    permits GovernorDimension, DatabaseDimension, SkyPixDimension {
  default List<FieldSpec> uniqueKeys() {
    throw null;
  }

  default FieldSpec primaryKey() {
    throw null;
  }

  default List<FieldSpec> alternateKeys() {
    throw null;
  }

  default FieldSpec keyField() {
    throw null;
  }
}

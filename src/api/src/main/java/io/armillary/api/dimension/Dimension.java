package io.armillary.api.dimension;

import java.util.List;

/** An element with a key of its own, which data IDs use. */
public sealed interface Dimension extends DimensionElement
    permits GovernorDimension, DatabaseDimension, SkyPixDimension {
  /** Returns the primary key, then the alternate keys. */
  default List<FieldSpec> uniqueKeys() {
    return definition().keys();
  }

  /**
   * Returns the key that data IDs use, under its name in this dimension's own records, such as
   * {@code id}.
   */
  default FieldSpec primaryKey() {
    return uniqueKeys().get(0);
  }

  /** Returns the other keys, each unique among records with the same required dimensions. */
  default List<FieldSpec> alternateKeys() {
    return uniqueKeys().subList(1, uniqueKeys().size());
  }

  /** Returns the field that holds this dimension's key in a data ID or another element's record. */
  default FieldSpec keyField() {
    return primaryKey().as(name(), false);
  }
}

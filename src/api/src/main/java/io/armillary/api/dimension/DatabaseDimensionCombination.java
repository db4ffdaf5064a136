package io.armillary.api.dimension;

/** A combination whose records are a table. */
public final class DatabaseDimensionCombination extends BaseElement
    implements DimensionCombination, DatabaseDimensionElement {
  private static final long serialVersionUID = 1L;

  DatabaseDimensionCombination(
      DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

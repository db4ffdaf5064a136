package io.armillary.api.dimension;

public final class DatabaseDimensionCombination extends BaseElement
    implements DimensionCombination, DatabaseDimensionElement {
  DatabaseDimensionCombination(
      DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

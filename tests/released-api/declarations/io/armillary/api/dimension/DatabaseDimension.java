package io.armillary.api.dimension;

public final class DatabaseDimension extends BaseElement
    implements Dimension, DatabaseDimensionElement {
  DatabaseDimension(DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

package io.armillary.api.dimension;

/** A dimension whose records are a table, or a view of another element's table. */
public final class DatabaseDimension extends BaseElement
    implements Dimension, DatabaseDimensionElement {
  private static final long serialVersionUID = 1L;

  DatabaseDimension(DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

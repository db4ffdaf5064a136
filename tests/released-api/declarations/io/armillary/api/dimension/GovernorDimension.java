package io.armillary.api.dimension;

public final class GovernorDimension extends BaseElement implements Dimension {
  public static final int MAX_KEY_LENGTH = 128;

  GovernorDimension(DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

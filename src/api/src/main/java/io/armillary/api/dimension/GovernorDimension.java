package io.armillary.api.dimension;

/**
 * A dimension with few records and no dependencies, such as an instrument, that divides the rest.
 */
public final class GovernorDimension extends BaseElement implements Dimension {
  /** The greatest length that a governor may declare for its key. */
  public static final int MAX_KEY_LENGTH = 128;

  GovernorDimension(DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

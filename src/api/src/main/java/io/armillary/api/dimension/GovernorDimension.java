package io.armillary.api.dimension;

/**
 * A dimension, such as an instrument, that partitions the records of those that require it.
 *
 * <p>It has no dependencies and few records, which are always cached.
 */
public final class GovernorDimension extends BaseElement implements Dimension {
  private static final long serialVersionUID = 1L;

  /** The greatest length that a governor may declare for its key. */
  public static final int MAX_KEY_LENGTH = 128;

  GovernorDimension(DimensionUniverse universe, ElementDefinition definition, int index) {
    super(universe, definition, index);
  }
}

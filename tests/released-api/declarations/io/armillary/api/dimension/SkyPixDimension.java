package io.armillary.api.dimension;

public final class SkyPixDimension extends BaseElement implements Dimension {

  SkyPixDimension(
      DimensionUniverse universe, ElementDefinition definition, int index, SkyPixSystem system) {
    super(universe, definition, index);
  }

  public SkyPixSystem system() {
    throw null;
  }

  public int level() {
    throw null;
  }

  @Override
  public boolean hasTable() {
    throw null;
  }
}

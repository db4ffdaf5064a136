package io.armillary.api.dimension;

/** The pixels of one level of a system. Its records are computed. */
public final class SkyPixDimension extends BaseElement implements Dimension {
  private static final long serialVersionUID = 1L;

  private final SkyPixSystem system;

  SkyPixDimension(
      DimensionUniverse universe, ElementDefinition definition, int index, SkyPixSystem system) {
    super(universe, definition, index);
    this.system = system;
  }

  public SkyPixSystem system() {
    return system;
  }

  public int level() {
    return Integer.parseInt(name().substring(system.name().length()));
  }

  @Override
  public boolean hasTable() {
    return false;
  }
}

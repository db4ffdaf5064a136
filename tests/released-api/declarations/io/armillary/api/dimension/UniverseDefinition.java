package io.armillary.api.dimension;

import java.util.List;
import org.jspecify.annotations.Nullable;

public record UniverseDefinition(
    String namespace,
    int version,
    @Nullable String commonSkyPix,
    List<SkyPixSystem> skyPixSystems,
    List<ElementDefinition> elements,
    List<TopologicalFamily> families) {
  public UniverseDefinition {}
}

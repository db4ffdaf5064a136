package io.armillary.api.dimension;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a universe file says. {@link DimensionUniverse#of} checks it and builds its elements.
 *
 * @param commonSkyPix the name of the Butler's common sky pixel dimension, such as {@code htm7}
 * @param elements every element but the sky pixel dimensions, in any order
 */
public record UniverseDefinition(
    String namespace,
    int version,
    @Nullable String commonSkyPix,
    List<SkyPixSystem> skyPixSystems,
    List<ElementDefinition> elements,
    List<TopologicalFamily> families)
    implements Serializable {
  public UniverseDefinition {
    skyPixSystems = List.copyOf(skyPixSystems);
    elements = List.copyOf(elements);
    families = List.copyOf(families);
  }
}

package io.armillary.api.dimension;

import java.util.List;

/**
 * Elements whose regions or timespans nest, so that keys relate them and overlaps need not.
 *
 * @param members the names of the elements, finest first
 */
public record TopologicalFamily(String name, TopologicalSpace space, List<String> members) {
  public TopologicalFamily {
    members = List.copyOf(members);
  }
}

package io.armillary.api.dimension;

import java.util.List;

public record TopologicalFamily(String name, TopologicalSpace space, List<String> members) {
  public TopologicalFamily {}
}

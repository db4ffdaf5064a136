package io.armillary.api.dimension;

import java.io.Serializable;
import java.util.List;

/**
 * Elements whose regions or timespans nest, as patches do in tracts. A query joins the members of
 * one family by their keys, and different families by overlap.
 *
 * @param members the names of the elements, finest first
 */
public record TopologicalFamily(String name, TopologicalSpace space, List<String> members)
    implements Serializable {
  public TopologicalFamily {
    members = List.copyOf(members);
  }
}

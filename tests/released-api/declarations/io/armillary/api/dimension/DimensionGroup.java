package io.armillary.api.dimension;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

public final class DimensionGroup {

  DimensionGroup(DimensionUniverse universe, Collection<Dimension> seeds) {}

  public DimensionUniverse universe() {
    throw null;
  }

  public List<Dimension> dimensions() {
    throw null;
  }

  public List<String> names() {
    throw null;
  }

  public List<Dimension> required() {
    throw null;
  }

  public List<Dimension> implied() {
    throw null;
  }

  public List<Dimension> keyOrder() {
    throw null;
  }

  public List<DimensionElement> elements() {
    throw null;
  }

  public boolean contains(DimensionElement element) {
    throw null;
  }

  public DimensionGroup union(DimensionGroup other) {
    throw null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    throw null;
  }

  @Override
  public int hashCode() {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}

package io.armillary.api.dimension;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

public final class DimensionUniverse {

  private DimensionUniverse(UniverseDefinition definition) {}

  public static DimensionUniverse of(UniverseDefinition definition) {
    throw null;
  }

  public UniverseDefinition definition() {
    throw null;
  }

  public String namespace() {
    throw null;
  }

  public int version() {
    throw null;
  }

  public List<DimensionElement> elements() {
    throw null;
  }

  public List<TopologicalFamily> families() {
    throw null;
  }

  public Set<String> names() {
    throw null;
  }

  public Optional<DimensionElement> find(String name) {
    throw null;
  }

  public DimensionElement element(String name) {
    throw null;
  }

  public Dimension dimension(String name) {
    throw null;
  }

  public DimensionGroup group(String... names) {
    throw null;
  }

  public DimensionGroup group(Collection<String> names) {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}

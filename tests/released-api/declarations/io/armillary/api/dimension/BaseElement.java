package io.armillary.api.dimension;

import java.util.List;
import java.util.Map;
import java.util.Optional;

abstract class BaseElement {

  BaseElement(DimensionUniverse universe, ElementDefinition definition, int index) {}

  public String name() {
    throw null;
  }

  public DimensionUniverse universe() {
    throw null;
  }

  public String documentation() {
    throw null;
  }

  public ElementDefinition definition() {
    throw null;
  }

  public List<Dimension> required() {
    throw null;
  }

  public List<Dimension> implied() {
    throw null;
  }

  public List<Dimension> dimensions() {
    throw null;
  }

  public DimensionGroup minimalGroup() {
    throw null;
  }

  public Optional<GovernorDimension> governor() {
    throw null;
  }

  public RecordType recordType() {
    throw null;
  }

  public Map<TopologicalSpace, TopologicalFamily> topology() {
    throw null;
  }

  public int compareTo(DimensionElement other) {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}

package io.armillary.api.dimension;

public enum TopologicalSpace {
  SPATIAL,
  TEMPORAL
}

package io.armillary.api.dimension;

/** Where records can overlap: on the sky, or in time. */
public enum TopologicalSpace {
  SPATIAL,
  TEMPORAL
}

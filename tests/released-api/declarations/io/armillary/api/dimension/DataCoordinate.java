package io.armillary.api.dimension;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

public final class DataCoordinate {

  private DataCoordinate(DimensionGroup group, Map<String, Object> values) {}

  public static DataCoordinate of(DimensionUniverse universe, Map<String, ?> values) {
    throw null;
  }

  public static DataCoordinate of(DimensionGroup group, Map<String, ?> values) {
    throw null;
  }

  public DimensionGroup group() {
    throw null;
  }

  public Map<String, Object> values() {
    throw null;
  }

  public Object get(String dimension) {
    throw null;
  }

  public List<Object> keyOf(DimensionElement element) {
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

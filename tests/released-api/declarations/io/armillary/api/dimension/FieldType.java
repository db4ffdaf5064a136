package io.armillary.api.dimension;

import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;

public enum FieldType {
  INT(Long.class),
  FLOAT(Double.class),
  BOOL(Boolean.class),
  STRING(String.class),
  HASH(Hash.class),
  REGION(Region.class),
  TIMESPAN(Timespan.class);

  FieldType(Class<?> javaType) {}

  public Class<?> javaType() {
    throw null;
  }

  @Override
  public String toString() {
    throw null;
  }
}

package io.armillary.api.dimension;

import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import java.util.Locale;

/** The type of a field, with the Java class of its values. */
public enum FieldType {
  INT(Long.class),
  FLOAT(Double.class),
  BOOL(Boolean.class),
  STRING(String.class),
  HASH(Hash.class),
  REGION(Region.class),
  TIMESPAN(Timespan.class);

  private final Class<?> javaType;

  FieldType(Class<?> javaType) {
    this.javaType = javaType;
  }

  public Class<?> javaType() {
    return javaType;
  }

  /** Returns the name that universe files use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

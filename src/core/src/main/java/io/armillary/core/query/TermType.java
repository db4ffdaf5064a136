package io.armillary.core.query;

import io.armillary.api.dimension.FieldType;
import io.armillary.core.sky.MocShape;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The type of a term. */
public enum TermType {
  INT,
  FLOAT,
  BOOL,
  STRING,
  HASH,
  REGION,
  TIMESPAN,
  TIME,
  /** The type of the literal NULL alone. */
  NULL;

  public static TermType of(FieldType type) {
    return valueOf(type.name());
  }

  static TermType ofValue(@Nullable Object value) {
    if (value == null) {
      return NULL;
    }
    if (value instanceof MocShape) {
      return REGION;
    }
    return Arrays.stream(FieldType.values())
        .filter(type -> type.javaType().isInstance(value))
        .findFirst()
        .map(TermType::of)
        .orElse(TIME);
  }

  boolean isNumeric() {
    return this == INT || this == FLOAT;
  }

  boolean isOrdered() {
    return this != REGION && this != TIMESPAN && this != NULL;
  }

  @Override
  public String toString() {
    return this == NULL ? "NULL" : (this == INT ? "an " : "a ") + name().toLowerCase(Locale.ROOT);
  }
}

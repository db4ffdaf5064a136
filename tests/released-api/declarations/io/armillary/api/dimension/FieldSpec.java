package io.armillary.api.dimension;

import org.jspecify.annotations.Nullable;

public record FieldSpec(String name, FieldType type, int length, boolean nullable, String doc) {
  public static final int MAX_STRING_LENGTH = 65_536;

  public static FieldSpec of(String name, FieldType type) {
    throw null;
  }

  public int maxLength() {
    throw null;
  }

  public @Nullable Object check(@Nullable Object value) {
    throw null;
  }
}

package io.armillary.api.dimension;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

public final class RecordType {
  public static final String REGION = "region";
  public static final String TIMESPAN = "timespan";

  RecordType(DimensionElement element) {}

  public DimensionElement element() {
    throw null;
  }

  public List<FieldSpec> fields() {
    throw null;
  }

  public Set<String> names() {
    throw null;
  }

  public int indexOf(String field) {
    throw null;
  }

  public FieldSpec field(String name) {
    throw null;
  }

  public DimensionRecord of(Map<String, ?> values) {
    throw null;
  }

  public DimensionRecord ofValues(@Nullable Object... values) {
    throw null;
  }
}

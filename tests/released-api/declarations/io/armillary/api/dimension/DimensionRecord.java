package io.armillary.api.dimension;

import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

public final class DimensionRecord {

  DimensionRecord(RecordType type, @Nullable Object[] values) {}

  public DimensionElement element() {
    throw null;
  }

  public @Nullable Object get(int index) {
    throw null;
  }

  public @Nullable Object get(String field) {
    throw null;
  }

  public <T> Optional<T> get(String field, Class<T> javaType) {
    throw null;
  }

  public Optional<Region> region() {
    throw null;
  }

  public Optional<Timespan> timespan() {
    throw null;
  }

  public List<Object> key() {
    throw null;
  }

  public DataCoordinate dataId() {
    throw null;
  }

  public DimensionRecord with(String field, @Nullable Object value) {
    throw null;
  }

  public Map<String, @Nullable Object> toMap() {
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

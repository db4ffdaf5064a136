package io.armillary.store.tile;

import io.armillary.api.value.Region;
import io.armillary.core.spill.MemorySize;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps one object for the values that a column repeats, and counts the memory of the others. */
final class SharedValues {
  private static final int MOST_SHARED = 1024;

  private final List<Map<Object, Object>> columns = new ArrayList<>();
  private long unsharedBytes;

  @Nullable Object share(int column, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    while (columns.size() <= column) {
      columns.add(new HashMap<>());
    }
    Map<Object, Object> known = columns.get(column);
    Object shared = value instanceof Region ? null : known.get(value);
    if (shared != null) {
      return shared;
    }
    if (known.size() < MOST_SHARED && !(value instanceof Region)) {
      known.put(value, value);
    }
    unsharedBytes += MemorySize.of(value);
    return value;
  }

  /** Returns the memory of every value so far that was not a repeat. */
  long unsharedBytes() {
    return unsharedBytes;
  }
}

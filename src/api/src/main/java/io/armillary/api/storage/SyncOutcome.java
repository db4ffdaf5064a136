package io.armillary.api.storage;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a sync did. */
public sealed interface SyncOutcome {
  /** The record was new. */
  record Inserted() implements SyncOutcome {}

  /** An equal record was there. */
  record Unchanged() implements SyncOutcome {}

  /** A different record was overwritten; these are the fields that changed, as they were. */
  record Updated(Map<String, @Nullable Object> oldValues) implements SyncOutcome {
    public Updated {
      oldValues = Collections.unmodifiableMap(new LinkedHashMap<>(oldValues));
    }
  }
}

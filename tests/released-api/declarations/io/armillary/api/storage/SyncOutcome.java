package io.armillary.api.storage;

import java.util.Map;
import org.jspecify.annotations.Nullable;

public sealed interface SyncOutcome {
  record Inserted() implements SyncOutcome {}

  record Unchanged() implements SyncOutcome {}

  record Updated(Map<String, @Nullable Object> oldValues) implements SyncOutcome {
    public Updated {}
  }
}

package io.armillary.api.storage;

import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a sync did. */
public sealed interface SyncOutcome extends Serializable {
  /** The record was new. */
  @JsonbVisibility(ValueJson.AnnotatedOnly.class)
  record Inserted() implements SyncOutcome {
    @JsonbProperty("outcome")
    String getOutcome() {
      return "inserted";
    }
  }

  /** An equal record was there. */
  @JsonbVisibility(ValueJson.AnnotatedOnly.class)
  record Unchanged() implements SyncOutcome {
    @JsonbProperty("outcome")
    String getOutcome() {
      return "unchanged";
    }
  }

  /** A different record was overwritten; these are the fields that changed, as they were. */
  @JsonbVisibility(ValueJson.AnnotatedOnly.class)
  record Updated(
      @JsonbProperty("old") @JsonbTypeSerializer(ValueJson.Tree.class)
          Map<String, @Nullable Object> oldValues)
      implements SyncOutcome {
    public Updated {
      oldValues = Collections.unmodifiableMap(new LinkedHashMap<>(oldValues));
    }

    @JsonbProperty("outcome")
    String getOutcome() {
      return "updated";
    }
  }
}

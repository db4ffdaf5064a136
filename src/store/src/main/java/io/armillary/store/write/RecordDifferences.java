package io.armillary.store.write;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.ConflictException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How two records with one key differ. */
final class RecordDifferences {
  private RecordDifferences() {}

  static Map<String, @Nullable Object> oldValues(DimensionRecord stored, DimensionRecord given) {
    Map<String, @Nullable Object> old = stored.toMap();
    old.entrySet().removeIf(field -> Objects.equals(field.getValue(), given.get(field.getKey())));
    return old;
  }

  static ConflictException conflict(DimensionRecord stored, DimensionRecord given, String advice) {
    String fields =
        oldValues(stored, given).keySet().stream()
            .map(
                field ->
                    field
                        + " is "
                        + Words.show(stored.get(field))
                        + ", not "
                        + Words.show(given.get(field)))
            .collect(joining("; "));
    return new ConflictException("Cannot sync " + given + ": " + fields + ". " + advice);
  }
}

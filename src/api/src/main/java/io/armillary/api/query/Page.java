package io.armillary.api.query;

import jakarta.json.bind.annotation.JsonbNillable;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A part of an answer.
 *
 * @param next the cursor that {@link DimensionQueries#page} takes for the following part; empty on
 *     the last
 */
@JsonbNillable
public record Page(List<Row> rows, Optional<String> next) implements Serializable {
  public Page {
    rows = List.copyOf(rows);
  }

  private Object writeReplace() {
    return new PageForm(
        rows.stream().map(row -> RowForm.of(row).toRow()).toList(), next.orElse(null));
  }

  /** Stands for a page in a stream, since an {@link Optional} cannot be serialized. */
  private record PageForm(List<Row> rows, @Nullable String next) implements Serializable {
    private Object readResolve() {
      return new Page(rows, Optional.ofNullable(next));
    }
  }
}

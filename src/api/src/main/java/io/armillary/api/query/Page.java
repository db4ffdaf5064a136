package io.armillary.api.query;

import java.util.List;
import java.util.Optional;

/**
 * A part of an answer.
 *
 * @param next the cursor that {@link DimensionQueries#page} takes for the following part; empty on
 *     the last
 */
public record Page(List<Row> rows, Optional<String> next) {
  public Page {
    rows = List.copyOf(rows);
  }
}

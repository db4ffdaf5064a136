package io.armillary.api.query;

import java.util.List;
import java.util.Optional;

/**
 * A part of an answer.
 *
 * @param next the cursor of the following part, if there is one
 */
public record Page(List<Row> rows, Optional<String> next) {
  public Page {
    rows = List.copyOf(rows);
  }
}

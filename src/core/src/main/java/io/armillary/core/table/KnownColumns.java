package io.armillary.core.table;

import java.util.List;

/**
 * Tells the table that a reader wants from titles and from a file's other tables, by the columns
 * that the reader knows.
 */
@FunctionalInterface
public interface KnownColumns {
  /** For a reader that takes any columns. It gets a file's first table. */
  KnownColumns NONE = columns -> 0;

  /** Returns 0 if none of the columns is known, and more the more of them are. */
  int score(List<InputColumn> columns);

  default int scoreHeadings(List<String> headings) {
    return score(headings.stream().map(InputColumn::of).toList());
  }
}

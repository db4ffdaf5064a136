package io.armillary.core.crossmatch;

import com.google.common.collect.ImmutableList;
import io.armillary.core.text.Messages;
import java.util.List;

/** A list of which the user must say which columns are meant. */
public final class UnclearColumns extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final ImmutableList<String> columns;

  UnclearColumns(String why, List<String> columns) {
    super(Messages.cannot("read the positions", why));
    this.columns = ImmutableList.copyOf(columns);
  }

  /** Returns the names of all the list's columns. */
  public List<String> columns() {
    return columns;
  }
}

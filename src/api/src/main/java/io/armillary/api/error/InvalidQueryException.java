package io.armillary.api.error;

import java.util.OptionalInt;

/** A query or data ID that cannot be understood or answered as it is written. */
public final class InvalidQueryException extends RegistryException {
  private static final long serialVersionUID = 1L;
  private final int column;

  public InvalidQueryException(String message) {
    this(message, 0);
  }

  /** Makes an error at a column of the expression, counted from 1; 0 is no column. */
  public InvalidQueryException(String message, int column) {
    super("invalid-query", message, null);
    this.column = column;
  }

  /** Returns where in the expression the fault is, in code points from 1. */
  public OptionalInt column() {
    return column > 0 ? OptionalInt.of(column) : OptionalInt.empty();
  }
}

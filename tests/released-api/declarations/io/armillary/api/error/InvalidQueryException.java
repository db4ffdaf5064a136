package io.armillary.api.error;

import java.util.OptionalInt;

public final class InvalidQueryException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public InvalidQueryException(String message) {
    this(message, 0);
  }

  public InvalidQueryException(String message, int column) {
    super("invalid-query", message, null);
  }

  public OptionalInt column() {
    throw null;
  }
}

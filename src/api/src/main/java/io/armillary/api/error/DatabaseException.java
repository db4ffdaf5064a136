package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

/** A failure of the database that has no more specific kind. */
@ApplicationException(rollback = true)
public final class DatabaseException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public DatabaseException(String message, Throwable cause) {
    super("database", message, cause);
  }
}

package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

@ApplicationException(rollback = true)
public final class DatabaseException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public DatabaseException(String message, Throwable cause) {
    super("database", message, cause);
  }
}

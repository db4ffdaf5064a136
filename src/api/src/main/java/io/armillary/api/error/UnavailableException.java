package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

/** A database that cannot be reached, or a server that is busy. The same call may succeed later. */
@ApplicationException(rollback = true)
public final class UnavailableException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message) {
    super("unavailable", message, null);
  }

  public UnavailableException(String message, Throwable cause) {
    super("unavailable", message, cause);
  }
}

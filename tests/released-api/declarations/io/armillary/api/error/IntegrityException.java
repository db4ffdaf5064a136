package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

@ApplicationException(rollback = true)
public final class IntegrityException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public IntegrityException(String message) {
    super("integrity", message, null);
  }

  public IntegrityException(String message, Throwable cause) {
    super("integrity", message, cause);
  }
}

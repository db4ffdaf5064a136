package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

@ApplicationException(rollback = true)
public final class ContentionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ContentionException(String message, Throwable cause) {
    super("contention", message, cause);
  }
}

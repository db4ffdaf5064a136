package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

/**
 * A transaction that lost a deadlock or another clash with a second one. Running it again is safe.
 */
@ApplicationException(rollback = true)
public final class ContentionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ContentionException(String message, Throwable cause) {
    super("contention", message, cause);
  }
}

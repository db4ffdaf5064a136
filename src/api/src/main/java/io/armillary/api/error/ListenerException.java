package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

/** An insertion that a listener refused by throwing; the cause is what it threw. */
@ApplicationException(rollback = true)
public final class ListenerException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ListenerException(String message, Throwable cause) {
    super("listener", message, cause);
  }
}

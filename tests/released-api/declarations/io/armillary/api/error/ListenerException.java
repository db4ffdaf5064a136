package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

@ApplicationException(rollback = true)
public final class ListenerException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ListenerException(String message, Throwable cause) {
    super("listener", message, cause);
  }
}

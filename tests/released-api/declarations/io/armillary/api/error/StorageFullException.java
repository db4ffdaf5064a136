package io.armillary.api.error;

import jakarta.ejb.ApplicationException;

@ApplicationException(rollback = true)
public final class StorageFullException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public StorageFullException(String message, Throwable cause) {
    super("storage-full", message, cause);
  }
}

package io.armillary.api.error;

public final class ConflictException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ConflictException(String message) {
    super("conflict", message, null);
  }
}

package io.armillary.api.error;

public final class NotFoundException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public NotFoundException(String message) {
    super("not-found", message, null);
  }
}

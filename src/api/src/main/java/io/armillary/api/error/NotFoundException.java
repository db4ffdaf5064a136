package io.armillary.api.error;

/** An element, record or saved group that does not exist. */
public final class NotFoundException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public NotFoundException(String message) {
    super("not-found", message, null);
  }
}

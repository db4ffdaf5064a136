package io.armillary.api.error;

/** A record that differs from the stored one with the same key. */
public final class ConflictException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ConflictException(String message) {
    super("conflict", message, null);
  }
}

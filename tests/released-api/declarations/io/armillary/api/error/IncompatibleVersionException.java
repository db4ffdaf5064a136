package io.armillary.api.error;

public final class IncompatibleVersionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public IncompatibleVersionException(String message) {
    super("incompatible-version", message, null);
  }
}

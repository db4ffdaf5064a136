package io.armillary.api.error;

public final class InvalidUniverseException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public InvalidUniverseException(String message) {
    super("invalid-universe", message, null);
  }

  public InvalidUniverseException(String message, Throwable cause) {
    super("invalid-universe", message, cause);
  }
}

package io.armillary.api.error;

public final class LimitExceededException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public LimitExceededException(String message) {
    super("too-large", message, null);
  }
}

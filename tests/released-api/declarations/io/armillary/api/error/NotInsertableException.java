package io.armillary.api.error;

public final class NotInsertableException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public NotInsertableException(String message) {
    super("not-insertable", message, null);
  }
}

package io.armillary.api.error;

public final class InvalidRecordException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public InvalidRecordException(String message) {
    super("invalid-record", message, null);
  }

  public InvalidRecordException(String message, Throwable cause) {
    super("invalid-record", message, cause);
  }
}

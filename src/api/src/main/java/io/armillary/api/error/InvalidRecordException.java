package io.armillary.api.error;

/** A record, or a file of records, that does not fit its element. */
public final class InvalidRecordException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public InvalidRecordException(String message) {
    super("invalid-record", message, null);
  }

  public InvalidRecordException(String message, Throwable cause) {
    super("invalid-record", message, cause);
  }
}

package io.armillary.api.error;

/** A write to a view or a sky pixel dimension, whose records are computed. */
public final class NotInsertableException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public NotInsertableException(String message) {
    super("not-insertable", message, null);
  }
}

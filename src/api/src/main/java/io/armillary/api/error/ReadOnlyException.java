package io.armillary.api.error;

/** A write to a registry that is configured to refuse writes. */
public final class ReadOnlyException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ReadOnlyException(String message) {
    super("read-only", message, null);
  }
}

package io.armillary.api.error;

public final class ReadOnlyException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public ReadOnlyException(String message) {
    super("read-only", message, null);
  }
}

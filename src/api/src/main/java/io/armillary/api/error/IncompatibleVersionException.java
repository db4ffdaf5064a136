package io.armillary.api.error;

/** A stored schema that this release cannot use. */
public final class IncompatibleVersionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public IncompatibleVersionException(String message) {
    super("incompatible-version", message, null);
  }
}

package io.armillary.api.error;

/** A request that is larger, or takes longer, than a limit allows. */
public final class LimitExceededException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public LimitExceededException(String message) {
    super("too-large", message, null);
  }
}

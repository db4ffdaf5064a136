package io.armillary.api.error;

/** A call that must commit on its own, made inside a caller's transaction. */
public final class TransactionInterruptionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public TransactionInterruptionException(String message) {
    super("transaction-interruption", message, null);
  }
}

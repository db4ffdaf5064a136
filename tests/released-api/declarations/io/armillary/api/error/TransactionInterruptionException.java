package io.armillary.api.error;

public final class TransactionInterruptionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public TransactionInterruptionException(String message) {
    super("transaction-interruption", message, null);
  }
}

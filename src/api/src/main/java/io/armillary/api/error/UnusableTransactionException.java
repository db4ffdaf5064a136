package io.armillary.api.error;

import org.jspecify.annotations.Nullable;

/**
 * A call in a transaction that the registry cannot take part in: one that is marked for rollback,
 * or that already uses another data source without XA.
 */
public final class UnusableTransactionException extends RegistryException {
  private static final long serialVersionUID = 1L;

  public UnusableTransactionException(String message, @Nullable Throwable cause) {
    super("unusable-transaction", message, cause);
  }
}

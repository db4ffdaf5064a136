package io.armillary.store.write;

/** A write of a record that its author may not write. */
public final class OutOfScopeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OutOfScopeException(String message) {
    super(message);
  }
}

package io.armillary.store.transaction;

import java.util.Optional;

/**
 * The transaction of the calling thread. Whoever runs the store begins and ends it, and lends
 * connections that take part in it.
 */
public interface Transactions {
  /** Returns whether the caller is in a transaction, even one that can no longer commit. */
  boolean inTransaction();

  /** Returns whether the caller is in a transaction that can no longer commit. */
  boolean isRollbackOnly();

  /** Makes sure that the caller's transaction, if there is one, never commits. */
  void markRollbackOnly();

  /**
   * Returns the name under which the log of changes has the caller's transaction, if it has one.
   */
  default Optional<String> writer() {
    return Optional.empty();
  }

  /** Returns what the caller's transaction has written, if it has begun to write. */
  Optional<TransactionWrites> writes();

  /**
   * Returns the writes of the caller's transaction, which is about to write. When it ends, the
   * store's {@code CommitFollower} must be told how.
   */
  TransactionWrites beginWriting();
}

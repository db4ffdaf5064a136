package io.armillary.ejb.registry;

import io.armillary.store.cache.CommitFollower;
import io.armillary.store.transaction.TransactionWrites;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Inject;

/** Clears the caches when a transaction that wrote records ends. */
@ApplicationScoped
public class CacheObserver {
  @Inject private CommitFollower follower;

  void committed(
      @Observes(during = TransactionPhase.AFTER_SUCCESS) @Priority(0) TransactionWrites writes) {
    follower.committed(writes);
  }

  void rolledBack(
      @Observes(during = TransactionPhase.AFTER_FAILURE) @Priority(0) TransactionWrites writes) {
    follower.rolledBack();
  }
}

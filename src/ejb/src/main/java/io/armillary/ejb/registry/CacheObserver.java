package io.armillary.ejb.registry;

import io.armillary.ejb.cache.TransactionWrites;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Inject;

/** Clears the caches when a transaction that wrote records ends. */
@ApplicationScoped
public class CacheObserver {
  @Inject private Registry registry;

  void committed(
      @Observes(during = TransactionPhase.AFTER_SUCCESS) @Priority(0) TransactionWrites writes) {
    registry.caches().committed(writes);
  }

  /** A commit that fails may still have reached the database, so nothing held is trusted. */
  void rolledBack(
      @Observes(during = TransactionPhase.AFTER_FAILURE) @Priority(0) TransactionWrites writes) {
    registry.caches().clear();
  }
}

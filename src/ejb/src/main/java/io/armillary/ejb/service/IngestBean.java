package io.armillary.ejb.service;

import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.transaction.Transactions;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.function.Supplier;

/** Runs one attempt at a write in a transaction of its own. */
@Stateless
@Interceptors(BeanBoundary.class)
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class IngestBean {
  @Inject private Transactions transactions;

  /** Runs some work, and commits unless it throws. */
  public <T> T call(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      transactions.markRollbackOnly();
      throw e;
    }
  }
}

package io.armillary.ejb.registry;

import io.armillary.store.transaction.TransactionWrites;
import io.armillary.store.transaction.Transactions;
import jakarta.enterprise.event.Event;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.List;
import java.util.Optional;

/** The container's transactions. The first write in each fires an event for its observers. */
final class ContainerTransactions implements Transactions {
  private final TransactionSynchronizationRegistry container;
  private final Event<TransactionWrites> events;

  ContainerTransactions(
      TransactionSynchronizationRegistry container, Event<TransactionWrites> events) {
    this.container = container;
    this.events = events;
  }

  @Override
  public boolean inTransaction() {
    return container.getTransactionStatus() != Status.STATUS_NO_TRANSACTION;
  }

  @Override
  public boolean isRollbackOnly() {
    return List.of(
            Status.STATUS_MARKED_ROLLBACK, Status.STATUS_ROLLING_BACK, Status.STATUS_ROLLEDBACK)
        .contains(container.getTransactionStatus());
  }

  @Override
  public void markRollbackOnly() {
    if (container.getTransactionStatus() == Status.STATUS_ACTIVE) {
      container.setRollbackOnly();
    }
  }

  @Override
  public Optional<String> writer() {
    return inTransaction() ? TransactionWriter.of(container) : Optional.empty();
  }

  @Override
  public Optional<TransactionWrites> writes() {
    return inTransaction()
        ? Optional.ofNullable((TransactionWrites) container.getResource(TransactionWrites.class))
        : Optional.empty();
  }

  @Override
  public TransactionWrites beginWriting() {
    return writes()
        .orElseGet(
            () -> {
              TransactionWrites first = new TransactionWrites();
              container.putResource(TransactionWrites.class, first);
              events.fire(first);
              return first;
            });
  }
}

package io.armillary.ejb.registry;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Optional;
import java.util.function.Supplier;

/** Keeps with a transaction the name of whoever writes in it, for the log of changes. */
@ApplicationScoped
public class TransactionWriter {
  @Resource private TransactionSynchronizationRegistry container;

  /** Names the writer of the caller's transaction, unless it has one already. */
  public void name(Supplier<String> name) {
    if (of(container).isEmpty()) {
      container.putResource(TransactionWriter.class, name.get());
    }
  }

  static Optional<String> of(TransactionSynchronizationRegistry container) {
    return Optional.ofNullable((String) container.getResource(TransactionWriter.class));
  }
}

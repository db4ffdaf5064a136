package io.armillary.example;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.Registration;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps the names of the instruments that anyone adds to this node of the registry. */
@Singleton
@Startup
public class InstrumentWatcher {
  private final List<String> seen = new CopyOnWriteArrayList<>();
  @Resource private TransactionSynchronizationRegistry transactions;
  private Registration registration;

  @PostConstruct
  void listen() {
    registration =
        RegistryLookup.manager()
            .governorStorage("instrument")
            .registerInsertionListener(this::inserted);
  }

  @PreDestroy
  void stopListening() {
    registration.close();
  }

  public List<String> seen() {
    return List.copyOf(seen);
  }

  /** Notes the name only after the commit, since the inserting transaction may still roll back. */
  private void inserted(DimensionRecord instrument) {
    transactions.registerInterposedSynchronization(
        new Synchronization() {
          @Override
          public void beforeCompletion() {}

          @Override
          public void afterCompletion(int status) {
            if (status == Status.STATUS_COMMITTED) {
              seen.add(instrument.get("name", String.class).orElseThrow());
            }
          }
        });
  }
}

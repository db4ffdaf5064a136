package io.armillary.ejb.cache;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.ejb.sql.Database;
import jakarta.enterprise.event.Event;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** What one transaction has written. It is fired as an event, for the observers of its end. */
public final class TransactionWrites {
  private final Set<DimensionElement> elements = ConcurrentHashMap.newKeySet();
  private final Set<DimensionElement> published = ConcurrentHashMap.newKeySet();
  private final AtomicLong announced = new AtomicLong();

  private TransactionWrites() {}

  static Optional<TransactionWrites> current(Database database) {
    return database.inTransaction()
        ? Optional.ofNullable(
            (TransactionWrites) database.transactions().getResource(TransactionWrites.class))
        : Optional.empty();
  }

  /** Notes that the current transaction is about to write an element. */
  public static TransactionWrites begin(
      Database database, Event<TransactionWrites> events, DimensionElement element) {
    TransactionWrites writes =
        current(database)
            .orElseGet(
                () -> {
                  TransactionWrites first = new TransactionWrites();
                  database.transactions().putResource(TransactionWrites.class, first);
                  events.fire(first);
                  return first;
                });
    writes.elements.add(element);
    return writes;
  }

  public void countAnnounced(int records) {
    announced.addAndGet(records);
  }

  long announced() {
    return announced.get();
  }

  Set<DimensionElement> elements() {
    return elements;
  }

  /** Returns true the first time that it is called for an element. */
  boolean publish(DimensionElement element) {
    return published.add(element);
  }
}

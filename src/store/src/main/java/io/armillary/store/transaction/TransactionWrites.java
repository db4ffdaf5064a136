package io.armillary.store.transaction;

import io.armillary.api.dimension.DimensionElement;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** What one transaction has written. */
public final class TransactionWrites {
  private final Set<DimensionElement> elements = ConcurrentHashMap.newKeySet();

  private final AtomicLong inserted = new AtomicLong();
  private final Set<Long> ids = ConcurrentHashMap.newKeySet();

  /** Notes that an element is about to be written. */
  public void add(DimensionElement element) {
    elements.add(element);
  }

  public Set<DimensionElement> elements() {
    return Collections.unmodifiableSet(elements);
  }

  public void countInserted(int records) {
    inserted.addAndGet(records);
  }

  public long inserted() {
    return inserted.get();
  }

  /** Notes the database's id for the transaction, under which the log of changes has it. */
  public void loggedAs(long id) {
    ids.add(id);
  }

  public Set<Long> ids() {
    return Collections.unmodifiableSet(ids);
  }
}

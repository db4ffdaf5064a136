package io.armillary.ejb.cache;

import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.ejb.entity.RecordEntities;
import io.armillary.ejb.sql.Database;
import io.armillary.ejb.sql.Sql;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** The committed records of each cached element. */
public final class RecordCaches {
  private final Database database;
  private final RecordEntities entities;
  private final Map<DimensionElement, Map<List<Object>, DimensionRecord>> held =
      new ConcurrentHashMap<>();
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final LongAdder announced = new LongAdder();

  /** Counts the clearings, so that a load that began before one is not kept. */
  private long generation;

  /** Whether the commits of other nodes are being heard. */
  private boolean trusted;

  public RecordCaches(Database database, RecordEntities entities) {
    this.database = database;
    this.entities = entities;
  }

  /** Returns whether the caller's transaction has written what an element's cache would hold. */
  public boolean isWritten(DimensionElement element) {
    return TransactionWrites.current(database)
        .filter(writes -> writes.elements().contains(source(element)))
        .isPresent();
  }

  /** Returns all records as the caller's transaction sees them. */
  public Map<List<Object>, DimensionRecord> records(DimensionElement element) {
    boolean written = isWritten(element);
    Map<List<Object>, DimensionRecord> cached = written ? null : held.get(element);
    (cached == null ? misses : hits).increment();
    if (cached != null) {
      return cached;
    }
    long before = generation();
    return database.call(
        link -> {
          Map<List<Object>, DimensionRecord> loaded =
              Maps.uniqueIndex(entities.all(link, element), DimensionRecord::key);
          // Under a stricter isolation the transaction's snapshot may be older than the last
          // clearing.
          if (!written
              && link.strings(Sql.of("SHOW transaction_isolation")).contains("read committed")) {
            keep(element, loaded, before);
          }
          return loaded;
        });
  }

  /** Forgets an element's records, and those of the views of it. */
  public synchronized void clear(DimensionElement element) {
    if (affectsCache(element)) {
      generation++;
      held.keySet().removeIf(cached -> cached.equals(element) || source(cached).equals(element));
    }
  }

  public synchronized void clear() {
    generation++;
    held.clear();
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  /** Returns how many records this node has announced in transactions that committed. */
  public long announced() {
    return announced.sum();
  }

  /** Takes note of a commit on this node. */
  public void committed(TransactionWrites writes) {
    writes.elements().forEach(this::clear);
    announced.add(writes.announced());
  }

  synchronized void trust(boolean hearing) {
    trusted = hearing;
    clear();
  }

  static boolean affectsCache(DimensionElement element) {
    return element.isCached()
        || element.implied().stream()
            .anyMatch(implied -> implied.isCached() && source(implied).equals(element));
  }

  private static DimensionElement source(DimensionElement element) {
    return element.viewOf().orElse(element);
  }

  private synchronized long generation() {
    return generation;
  }

  private synchronized void keep(
      DimensionElement element, Map<List<Object>, DimensionRecord> records, long loadedIn) {
    if (trusted && loadedIn == generation) {
      held.put(element, records);
    }
  }
}

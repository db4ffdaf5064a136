package io.armillary.store.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.core.query.Values;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.SqlSession;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/** The committed records of each cached element. */
public final class RecordCaches implements CacheInvalidation {
  private final Database database;
  private final RecordEntities entities;
  private final CommitFollower follower;
  private final Cache<DimensionElement, Map<List<Object>, DimensionRecord>> held =
      Caffeine.newBuilder().build();
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  /** Counts the invalidations, so that a load that began before one is not kept. */
  private long generation;

  public RecordCaches(Database database, RecordEntities entities, CommitFollower follower) {
    this.database = database;
    this.entities = entities;
    this.follower = follower;
  }

  /** Returns whether the caller's transaction has written what an element's cache would hold. */
  public boolean isWritten(DimensionElement element) {
    return database
        .transactions()
        .writes()
        .filter(
            writes -> writes.elements().stream().anyMatch(written -> dependsOn(element, written)))
        .isPresent();
  }

  /** Returns all records of an element by key, as the caller's transaction sees them. */
  public Map<List<Object>, DimensionRecord> records(DimensionElement element) {
    boolean usable = !isWritten(element) && follower.isCurrent();
    Map<List<Object>, DimensionRecord> cached = usable ? held.getIfPresent(element) : null;
    (cached == null ? misses : hits).increment();
    if (cached != null) {
      return cached;
    }
    long before = generation();
    return database.call(
        session -> {
          Map<List<Object>, DimensionRecord> loaded =
              Maps.uniqueIndex(entities.all(session, element), DimensionRecord::key);
          if (usable && hasFreshSnapshot(session)) {
            keep(element, loaded, before);
          }
          return loaded;
        });
  }

  /** Returns the values of a governor, in order. */
  public Set<String> values(GovernorDimension governor) {
    return records(governor).keySet().stream()
        .map(key -> (String) key.get(0))
        .collect(ImmutableSortedSet.toImmutableSortedSet(Values::compare));
  }

  /** Forgets an element's records, and those of the views of it. */
  @Override
  public synchronized void invalidate(DimensionElement element) {
    if (affectsCache(element)) {
      generation++;
      held.asMap().keySet().removeIf(cached -> dependsOn(cached, element));
    }
  }

  @Override
  public synchronized void invalidateAll() {
    generation++;
    held.invalidateAll();
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  static boolean affectsCache(DimensionElement element) {
    return element.isCached()
        || element.implied().stream()
            .anyMatch(implied -> implied.isCached() && source(implied).equals(element));
  }

  /** Compares names, since the two may be of the universe before and after it grew. */
  private static boolean dependsOn(DimensionElement cached, DimensionElement written) {
    return cached.name().equals(written.name()) || source(cached).name().equals(written.name());
  }

  private static DimensionElement source(DimensionElement element) {
    return element.viewOf().orElse(element);
  }

  /** Under a stricter isolation, a caller's snapshot may be older than the last invalidation. */
  private boolean hasFreshSnapshot(SqlSession session) {
    return !database.transactions().inTransaction() || session.isReadCommitted();
  }

  private synchronized long generation() {
    return generation;
  }

  private synchronized void keep(
      DimensionElement element, Map<List<Object>, DimensionRecord> records, long loadedIn) {
    if (loadedIn == generation) {
      held.put(element, records);
    }
  }
}

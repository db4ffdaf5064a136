package io.armillary.store.cache;

import io.armillary.api.dimension.DimensionElement;

/**
 * What the {@link CommitFollower} asks of a cache. A cache may serve what it holds only while the
 * follower {@link CommitFollower#isCurrent}, and never to a transaction that has written it.
 */
public interface CacheInvalidation {
  /**
   * Stops serving whatever follows from an element's records, since a change to them has committed.
   */
  void invalidate(DimensionElement changed);

  /** Forgets everything, since commits may have been missed. */
  void invalidateAll();

  /**
   * Serves nothing more without a look at the database, since a failed commit may have reached it.
   */
  default void doubtAll() {
    invalidateAll();
  }
}

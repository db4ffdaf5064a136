package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.ForwardingRecordStorage;
import io.armillary.ejb.boundary.BeanBoundary;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The handle on the cache around another storage. */
final class CachingStorage extends ForwardingRecordStorage {
  private final DatabaseDimensionRecordStorage nested;
  private final CachingStorageBean bean;

  CachingStorage(DatabaseDimensionRecordStorage nested, CachingStorageBean bean) {
    super(nested);
    this.nested = nested;
    this.bean = bean;
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return BeanBoundary.call(() -> bean.fetch(nested, dataIds));
  }

  @Override
  public Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    return Optional.of(BeanBoundary.call(() -> bean.records(element())));
  }

  @Override
  public void clearCaches() {
    bean.clear(element());
    nested.clearCaches();
  }
}

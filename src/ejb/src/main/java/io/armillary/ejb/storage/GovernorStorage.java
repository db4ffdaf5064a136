package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import io.armillary.api.storage.TableSpec;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.table.ElementTable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The handle on a governor: a table that is always cached. */
final class GovernorStorage extends TableStorage implements GovernorDimensionRecordStorage {
  private final TableStorage uncached;
  private final CachingStorageBean cache;
  private final GovernorStorageBean bean;

  GovernorStorage(
      ElementTable table,
      TableStorageBean tables,
      WriteListeners listeners,
      CachingStorageBean cache,
      GovernorStorageBean bean) {
    super(table, tables, listeners);
    this.uncached = new TableStorage(table, tables, listeners);
    this.cache = cache;
    this.bean = bean;
  }

  @Override
  public GovernorDimension element() {
    return (GovernorDimension) super.element();
  }

  @Override
  public Set<String> values() {
    return BeanBoundary.call(() -> bean.values(element()));
  }

  @Override
  public void refresh() {
    BeanBoundary.call(() -> bean.refresh(element()));
  }

  @Override
  public TableSpec table() {
    return digestTables().get(0);
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return BeanBoundary.call(() -> cache.fetch(uncached, dataIds));
  }

  @Override
  public Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    return Optional.of(BeanBoundary.call(() -> cache.records(element())));
  }

  @Override
  public void clearCaches() {
    super.clearCaches();
    cache.clear(element());
  }
}

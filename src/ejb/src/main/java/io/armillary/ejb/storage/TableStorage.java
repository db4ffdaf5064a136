package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DatabaseDimensionOverlapStorage;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.Registration;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.TableSpec;
import io.armillary.api.storage.WriteCounts;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.table.ElementTable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The handle on the table of one element. */
class TableStorage implements DimensionRecordStorage {
  private final ElementTable table;
  private final TableStorageBean bean;
  private final WriteListeners listeners;

  /** The table of an element other than a governor. */
  static final class OfDatabaseElement extends TableStorage
      implements DatabaseDimensionRecordStorage {
    OfDatabaseElement(ElementTable table, TableStorageBean bean, WriteListeners listeners) {
      super(table, bean, listeners);
    }

    @Override
    public DatabaseDimensionElement element() {
      return (DatabaseDimensionElement) super.element();
    }

    @Override
    public Registration connect(DatabaseDimensionOverlapStorage overlaps) {
      return super.listeners.onWrite(element(), overlaps);
    }
  }

  TableStorage(ElementTable table, TableStorageBean bean, WriteListeners listeners) {
    this.listeners = listeners;
    this.table = table;
    this.bean = bean;
  }

  static Set<List<Object>> keys(DimensionElement element, Collection<DataCoordinate> dataIds) {
    return dataIds.stream()
        .map(dataId -> dataId.keyOf(element))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  @Override
  public DimensionElement element() {
    return table.element();
  }

  @Override
  public WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode) {
    return BeanBoundary.call(() -> bean.insert(element(), listeners, records, mode));
  }

  @Override
  public SyncOutcome sync(DimensionRecord record, boolean update) {
    return BeanBoundary.call(() -> bean.sync(element(), listeners, record, update));
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return BeanBoundary.call(() -> bean.fetch(element(), keys(element(), dataIds)));
  }

  @Override
  public void clearCaches() {
    bean.clearSkyCache(element());
  }

  @Override
  public List<TableSpec> digestTables() {
    return List.of(table.spec());
  }

  @Override
  public Registration registerInsertionListener(Consumer<DimensionRecord> listener) {
    return listeners.onInsertion(element(), listener);
  }
}

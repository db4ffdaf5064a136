package io.armillary.api.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.relation.Relation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Passes every call to a governor's storage. A {@link StorageKind} overrides what it changes. */
public abstract class ForwardingGovernorStorage implements GovernorDimensionRecordStorage {
  private final GovernorDimensionRecordStorage nested;

  protected ForwardingGovernorStorage(GovernorDimensionRecordStorage nested) {
    this.nested = nested;
  }

  @Override
  public GovernorDimension element() {
    return nested.element();
  }

  @Override
  public WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode) {
    return nested.insert(records, mode);
  }

  @Override
  public SyncOutcome sync(DimensionRecord record, boolean update) {
    return nested.sync(record, update);
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return nested.fetch(dataIds);
  }

  @Override
  public Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    return nested.recordCache();
  }

  @Override
  public void clearCaches() {
    nested.clearCaches();
  }

  @Override
  public List<TableSpec> digestTables() {
    return nested.digestTables();
  }

  @Override
  public Relation makeRelation() {
    return nested.makeRelation();
  }

  @Override
  public Registration registerInsertionListener(Consumer<DimensionRecord> listener) {
    return nested.registerInsertionListener(listener);
  }

  @Override
  public Set<String> values() {
    return nested.values();
  }

  @Override
  public void refresh() {
    nested.refresh();
  }

  @Override
  public TableSpec table() {
    return nested.table();
  }
}

package io.armillary.api.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.relation.Relation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Passes every call to a nested storage. A {@link StorageKind} overrides what it changes. */
public abstract class ForwardingRecordStorage implements DatabaseDimensionRecordStorage {
  private final DatabaseDimensionRecordStorage nested;

  protected ForwardingRecordStorage(DatabaseDimensionRecordStorage nested) {
    this.nested = nested;
  }

  @Override
  public DatabaseDimensionElement element() {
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
  public Registration connect(DatabaseDimensionOverlapStorage overlaps) {
    return nested.connect(overlaps);
  }

  @Override
  public Optional<Relation> makeSpatialJoinRelation(DimensionElement other) {
    return nested.makeSpatialJoinRelation(other);
  }
}

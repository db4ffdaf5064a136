package io.armillary.api.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.relation.Relation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

public abstract class ForwardingRecordStorage implements DatabaseDimensionRecordStorage {

  protected ForwardingRecordStorage(DatabaseDimensionRecordStorage nested) {}

  @Override
  public DatabaseDimensionElement element() {
    throw null;
  }

  @Override
  public WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode) {
    throw null;
  }

  @Override
  public SyncOutcome sync(DimensionRecord record, boolean update) {
    throw null;
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    throw null;
  }

  @Override
  public Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    throw null;
  }

  @Override
  public void clearCaches() {
    throw null;
  }

  @Override
  public List<TableSpec> digestTables() {
    throw null;
  }

  @Override
  public Relation makeRelation() {
    throw null;
  }

  @Override
  public Registration registerInsertionListener(Consumer<DimensionRecord> listener) {
    throw null;
  }

  @Override
  public Registration connect(DatabaseDimensionOverlapStorage overlaps) {
    throw null;
  }
}

package io.armillary.api.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.relation.Relation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

public interface DimensionRecordStorage {
  DimensionElement element();

  WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode);

  default WriteCounts insert(DimensionRecord... records) {
    throw null;
  }

  SyncOutcome sync(DimensionRecord record, boolean update);

  default SyncOutcome sync(DimensionRecord record) {
    throw null;
  }

  List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds);

  default Optional<DimensionRecord> fetchOne(DataCoordinate dataId) {
    throw null;
  }

  default Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    throw null;
  }

  void clearCaches();

  List<TableSpec> digestTables();

  default Relation makeRelation() {
    throw null;
  }

  default Relation join(Relation target) {
    throw null;
  }

  Registration registerInsertionListener(Consumer<DimensionRecord> listener);
}

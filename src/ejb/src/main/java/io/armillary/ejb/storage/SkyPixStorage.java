package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.store.storage.SkyPixRecords;
import java.util.Collection;
import java.util.List;

/** Computes the records of one level of sky pixels. */
final class SkyPixStorage extends DerivedStorage {
  private final SkyPixDimension dimension;

  SkyPixStorage(SkyPixDimension dimension) {
    this.dimension = dimension;
  }

  @Override
  public DimensionElement element() {
    return dimension;
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return SkyPixRecords.of(dimension, TableStorage.keys(dimension, dataIds));
  }

  @Override
  String origin() {
    return "computed";
  }
}

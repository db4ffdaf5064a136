package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.core.sky.Pixelization;
import java.util.Collection;
import java.util.List;

/** Computes the records of one level of sky pixels. */
public final class SkyPixStorage extends DerivedStorage {
  private final SkyPixDimension dimension;

  SkyPixStorage(SkyPixDimension dimension) {
    this.dimension = dimension;
  }

  /** Returns the records of those keys that are the ids of pixels. */
  public static List<DimensionRecord> records(
      SkyPixDimension dimension, Collection<List<Object>> keys) {
    Pixelization pixels = Pixelization.of(dimension);
    return keys.stream()
        .map(key -> (Long) key.get(0))
        .filter(id -> pixels.ids().contains(id))
        .map(id -> dimension.recordType().ofValues(id, pixels.region(id)))
        .toList();
  }

  @Override
  public DimensionElement element() {
    return dimension;
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return records(dimension, TableStorage.keys(dimension, dataIds));
  }

  @Override
  String origin() {
    return "computed";
  }
}

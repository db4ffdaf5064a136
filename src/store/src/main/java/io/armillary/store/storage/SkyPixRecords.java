package io.armillary.store.storage;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.core.sky.Pixelization;
import java.util.Collection;
import java.util.List;

/** The records of sky pixels, which are computed and never stored. */
public final class SkyPixRecords {
  private SkyPixRecords() {}

  /** Returns the records of those keys that are the ids of pixels. */
  public static List<DimensionRecord> of(SkyPixDimension dimension, Collection<List<Object>> keys) {
    Pixelization pixels = Pixelization.of(dimension);
    return keys.stream()
        .map(key -> (Long) key.get(0))
        .filter(id -> pixels.ids().contains(id))
        .map(id -> dimension.recordType().ofValues(id, pixels.region(id)))
        .toList();
  }
}

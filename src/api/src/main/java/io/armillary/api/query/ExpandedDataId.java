package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A data ID with its implied keys, and the records of its group's elements by name. */
public record ExpandedDataId(DataCoordinate dataId, Map<String, DimensionRecord> records) {
  public ExpandedDataId {
    records = Collections.unmodifiableMap(new LinkedHashMap<>(records));
  }
}

package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import java.util.Map;

public record ExpandedDataId(DataCoordinate dataId, Map<String, DimensionRecord> records) {
  public ExpandedDataId {}
}

package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionRecord;
import java.util.List;

@FunctionalInterface
public interface DatabaseDimensionOverlapStorage {
  void recordsWritten(List<DimensionRecord> records);
}

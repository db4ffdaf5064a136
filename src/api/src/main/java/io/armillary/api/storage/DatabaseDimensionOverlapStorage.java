package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionRecord;
import java.util.List;

/** Keeps something that is derived from records, such as a table of overlaps, in step with them. */
@FunctionalInterface
public interface DatabaseDimensionOverlapStorage {
  /** Takes inserted or changed records, in the writing transaction. Throwing undoes the write. */
  void recordsWritten(List<DimensionRecord> records);
}

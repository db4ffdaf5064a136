package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import java.util.List;

public record RecordsInserted(DimensionElement element, List<DimensionRecord> records) {
  public RecordsInserted {}
}

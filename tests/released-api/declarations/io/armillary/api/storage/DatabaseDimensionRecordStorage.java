package io.armillary.api.storage;

import io.armillary.api.dimension.DatabaseDimensionElement;

public interface DatabaseDimensionRecordStorage extends DimensionRecordStorage {
  @Override
  DatabaseDimensionElement element();

  Registration connect(DatabaseDimensionOverlapStorage overlaps);
}

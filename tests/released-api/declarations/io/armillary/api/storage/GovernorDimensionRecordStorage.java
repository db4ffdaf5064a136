package io.armillary.api.storage;

import io.armillary.api.dimension.GovernorDimension;
import java.util.Set;

public interface GovernorDimensionRecordStorage extends DimensionRecordStorage {
  @Override
  GovernorDimension element();

  Set<String> values();

  void refresh();

  TableSpec table();
}

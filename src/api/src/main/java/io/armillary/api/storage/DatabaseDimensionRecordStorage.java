package io.armillary.api.storage;

import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.error.NotInsertableException;

/** The records of a table or a view. */
public interface DatabaseDimensionRecordStorage extends DimensionRecordStorage {
  @Override
  DatabaseDimensionElement element();

  /**
   * Tells an overlap storage of each record that this node inserts or changes.
   *
   * @return the registration, which the module must close before it is undeployed
   * @throws NotInsertableException for a view
   */
  Registration connect(DatabaseDimensionOverlapStorage overlaps);
}

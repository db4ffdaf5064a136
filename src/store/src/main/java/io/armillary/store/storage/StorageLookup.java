package io.armillary.store.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.GovernorDimensionRecordStorage;

/** Finds the storage of each element. Queries go through it, so they see a deployer's own kinds. */
@FunctionalInterface
public interface StorageLookup {
  /**
   * Returns the storage of an element.
   *
   * @throws NotFoundException if the element is of another universe
   */
  DimensionRecordStorage of(DimensionElement element);

  default GovernorDimensionRecordStorage ofGovernor(GovernorDimension governor) {
    return (GovernorDimensionRecordStorage) of(governor);
  }
}

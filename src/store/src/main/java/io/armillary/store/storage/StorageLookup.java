package io.armillary.store.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import java.util.Optional;

/** Finds the storage of each element. Queries go through it, so they see a deployer's own kinds. */
@FunctionalInterface
public interface StorageLookup {
  /**
   * Returns the storage of an element.
   *
   * @throws NotFoundException if the element is of another universe
   */
  DimensionRecordStorage of(DimensionElement element);

  /** Returns the spatial join that the storage of either of two elements supplies, if one does. */
  default Optional<Relation> spatialJoin(DimensionElement a, DimensionElement b) {
    return suppliedJoin(a, b).or(() -> suppliedJoin(b, a));
  }

  private Optional<Relation> suppliedJoin(DimensionElement own, DimensionElement other) {
    return of(own) instanceof DatabaseDimensionRecordStorage storage
        ? storage.makeSpatialJoinRelation(other)
        : Optional.empty();
  }

  default GovernorDimensionRecordStorage ofGovernor(GovernorDimension governor) {
    return (GovernorDimensionRecordStorage) of(governor);
  }
}

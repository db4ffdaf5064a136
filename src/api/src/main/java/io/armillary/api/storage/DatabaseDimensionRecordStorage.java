package io.armillary.api.storage;

import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.NotInsertableException;
import io.armillary.api.relation.Relation;
import java.util.Optional;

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

  /**
   * Returns this storage's own spatial join to another element, if it has one. The manager and
   * every query that joins the two keep only the pairs that it has, and then test their regions.
   *
   * @return a relation on the keys of the two elements and no other dimension, such as that of a
   *     combination which lists their overlaps
   */
  default Optional<Relation> makeSpatialJoinRelation(DimensionElement other) {
    return Optional.empty();
  }
}

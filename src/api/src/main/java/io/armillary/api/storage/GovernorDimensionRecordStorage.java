package io.armillary.api.storage;

import io.armillary.api.dimension.GovernorDimension;
import java.util.Set;

/** The records of a governor, which are always cached. */
public interface GovernorDimensionRecordStorage extends DimensionRecordStorage {
  @Override
  GovernorDimension element();

  /** Returns the keys of all records, those that the caller's transaction wrote included. */
  Set<String> values();

  /** Reads the records again from the database. */
  void refresh();

  /** Returns the description of the governor's table. */
  TableSpec table();
}

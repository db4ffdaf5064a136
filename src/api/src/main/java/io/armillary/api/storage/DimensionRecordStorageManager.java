package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.TransactionInterruptionException;
import io.armillary.api.relation.Relation;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The way into a registry: its universe, and a storage for each element. Inject it, or look up
 * {@link #JNDI_NAME}.
 */
public interface DimensionRecordStorageManager {
  String JNDI_NAME = "java:global/dimensions/manager";

  DimensionUniverse universe();

  /** Returns the storage of an element, unless the universe has no such element. */
  Optional<DimensionRecordStorage> get(String element);

  /**
   * Returns the storage of an element.
   *
   * @throws NotFoundException if the universe has no such element
   */
  DimensionRecordStorage storage(String element);

  /**
   * Returns the storage of a governor.
   *
   * @throws NotFoundException if the universe has no such governor
   */
  GovernorDimensionRecordStorage governorStorage(String governor);

  /**
   * Returns the storage of a table or a view.
   *
   * @throws NotFoundException if the universe has no such element, or it is a governor or sky
   *     pixels
   */
  DatabaseDimensionRecordStorage databaseStorage(String element);

  /**
   * Returns the storage of an element, having checked that the database holds its table. Start-up
   * makes the tables.
   *
   * @throws TransactionInterruptionException if the caller is in a transaction
   */
  DimensionRecordStorage register(DimensionElement element);

  void clearCaches();

  /**
   * Returns the one key of a group, saving the group if it is new.
   *
   * @throws TransactionInterruptionException if the caller is in a transaction
   */
  long saveDimensionGroup(DimensionGroup group);

  /**
   * Returns a saved group.
   *
   * @throws NotFoundException if no group has that key
   */
  DimensionGroup loadDimensionGroup(long key);

  /**
   * Returns the pairs of records of two spatial elements that may overlap.
   *
   * @param governorConstraints for any governor of the two, the values to keep
   */
  Relation.Overlap makeSpatialJoinRelation(
      String first, String second, Map<String, Set<String>> governorConstraints);

  /** Returns an instant as nanoseconds of TAI, which is what a timespan holds. */
  long tai(Instant instant);

  /** Returns the name under which the registry stores its schema version. */
  String extensionName();

  /** Returns the schema versions that this release can use. */
  List<VersionTuple> currentVersions();

  /** Returns the version of the schema that is open. */
  VersionTuple schemaVersion();

  /**
   * Checks that this release can read a schema or, with {@code update}, write it.
   *
   * @throws IncompatibleVersionException if it cannot
   */
  void checkCompatibility(VersionTuple stored, boolean update);

  /** Returns the version that a new registry gets. */
  VersionTuple newSchemaVersion();

  /**
   * Returns the version that a new registry gets when one is asked for.
   *
   * @throws IncompatibleVersionException if this release cannot create it
   */
  VersionTuple checkNewSchemaVersion(VersionTuple requested);
}

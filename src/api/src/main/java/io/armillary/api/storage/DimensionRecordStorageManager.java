package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.IncompatibleVersionException;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.error.TransactionInterruptionException;
import io.armillary.api.relation.Relation;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A registry's universe, and the storage of each of its elements.
 *
 * <p>Inject it, or look up {@link #JNDI_NAME}.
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
   * @throws NotFoundException if the name is unknown, or is that of a governor or of sky pixels
   */
  DatabaseDimensionRecordStorage databaseStorage(String element);

  /**
   * Checks an element's table, which start-up has made, and returns its storage.
   *
   * @throws NotFoundException if the element is not of this registry's universe
   * @throws IncompatibleVersionException if the table was changed by hand
   * @throws TransactionInterruptionException if the caller is in a transaction
   */
  DimensionRecordStorage register(DimensionElement element);

  /** Drops this node's cached records of every element. */
  void clearCaches();

  /**
   * Saves a group, unless it is saved already.
   *
   * @return the key that {@link #loadDimensionGroup} takes, which is the same for equal groups
   * @throws ReadOnlyException if the group is new and the registry is read-only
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
   * @param first the name of one element
   * @param second the name of the other
   * @param governorConstraints the values to keep, by the name of a governor; a governor of neither
   *     element is ignored
   * @return a relation that may also hold pairs that are only near, until it is refined
   * @throws NotFoundException if a name is not that of an element, or of a governor
   * @throws InvalidQueryException if one of the elements has no region
   */
  Relation.Overlap makeSpatialJoinRelation(
      String first, String second, Map<String, Set<String>> governorConstraints);

  /**
   * Returns an instant as nanoseconds of TAI, which is what a timespan holds.
   *
   * @throws InvalidRecordException if the instant is not in the years 1700 to 2199
   */
  long tai(Instant instant);

  /** Returns the name under which the registry stores its schema version. */
  String extensionName();

  /** Returns the schema versions that this release can use. */
  List<VersionTuple> currentVersions();

  /** Returns the version of the schema that is open. */
  VersionTuple schemaVersion();

  /**
   * Checks that this release can use a stored schema.
   *
   * @param update true to check for writing, and false for reading only
   * @throws IncompatibleVersionException if it cannot
   */
  void checkCompatibility(VersionTuple stored, boolean update);

  /** Returns the version that a new registry gets. */
  VersionTuple newSchemaVersion();

  /**
   * Checks that this release can create a schema of some version.
   *
   * @return {@code requested}
   * @throws IncompatibleVersionException if it cannot
   */
  VersionTuple checkNewSchemaVersion(VersionTuple requested);
}

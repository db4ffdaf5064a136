package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.ContentionException;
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
import java.util.function.Consumer;

/**
 * A registry's universe, and the storage of each of its elements.
 *
 * <p>Inject it, or look up {@link #JNDI_NAME}.
 */
public interface DimensionRecordStorageManager {
  String JNDI_NAME = "java:global/dimensions/manager";

  /**
   * The JNDI name of the registry's data source. Its connections take part in the caller's
   * transaction, and so see the records that it has written.
   */
  String DATA_SOURCE_NAME = "java:global/dimensions/datasource";

  DimensionUniverse universe();

  /**
   * Returns the storage of an element, if this layer holds it. A registry with no base holds every
   * element of its universe. A layer holds those that it has records of, those that were registered
   * in it, and those that its base lacks.
   */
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
   * Makes sure that this layer can hold an element's records, and returns its storage.
   *
   * <p>The element may be of a universe that adds elements or nullable fields to the registry's.
   * That then becomes the registry's universe, in one transaction, and every node follows within a
   * second. Storages and records of the earlier universe keep working.
   *
   * @throws TransactionInterruptionException if the caller is in a transaction
   * @throws IncompatibleVersionException if the element's universe differs in any other way, or its
   *     table was changed by hand
   * @throws ContentionException if other work keeps a table that must change in use for seconds
   * @throws ReadOnlyException if something must be stored, and this server is read-only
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
   * Passes each {@link RecordsInserted} event of this node to a listener, which may be in another
   * deployment. It runs in the inserting transaction and in the context of the component that
   * registered it, and one that throws undoes the insert.
   *
   * @return what ends the listening; close it before the listener's module is undeployed
   */
  default Registration registerInsertionListener(Consumer<RecordsInserted> listener) {
    List<Registration> each =
        universe().elements().stream()
            .filter(DimensionElement::hasOwnTable)
            .map(
                element ->
                    storage(element.name())
                        .registerInsertionListener(
                            record ->
                                listener.accept(new RecordsInserted(element, List.of(record)))))
            .toList();
    return () -> each.forEach(Registration::close);
  }

  /**
   * Checks that this release can create a schema of some version.
   *
   * @return {@code requested}
   * @throws IncompatibleVersionException if it cannot
   */
  VersionTuple checkNewSchemaVersion(VersionTuple requested);
}

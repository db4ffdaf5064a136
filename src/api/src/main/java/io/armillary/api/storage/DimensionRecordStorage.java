package io.armillary.api.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.ContentionException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.ListenerException;
import io.armillary.api.error.NotInsertableException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.relation.Relation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The records of one element. A storage is safe to share between threads.
 *
 * <p>A method that uses the database throws {@link UnavailableException} if it cannot be reached.
 */
public interface DimensionRecordStorage {
  DimensionElement element();

  /**
   * Writes all the records, or none.
   *
   * <p>A failure during the write marks the caller's transaction for rollback.
   *
   * @param records read once, a chunk at a time, so there may be more than memory holds
   * @param mode what to do with a record whose key is stored already
   * @return how many records were inserted, replaced and left unchanged
   * @throws IntegrityException if a parent is missing, an alternate key is taken or, in mode {@code
   *     INSERT}, a key is repeated
   * @throws ConflictException in mode {@code SYNC}, if a record differs from the stored one
   * @throws InvalidRecordException if a record is of another element or universe
   * @throws ListenerException if a listener or an observer throws; its own {@link
   *     RegistryException} passes through as it is
   * @throws ContentionException if the transaction deadlocks with another
   * @throws ReadOnlyException if the registry is read-only
   * @throws NotInsertableException for a view or a sky pixel dimension
   */
  WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode);

  /** Writes new records, as {@link #insert(Iterable, InsertMode)} does in mode {@code INSERT}. */
  default WriteCounts insert(DimensionRecord... records) {
    return insert(List.of(records), InsertMode.INSERT);
  }

  /**
   * Inserts a record if it is new, and otherwise compares it with the stored one.
   *
   * @param update whether to overwrite a stored record that differs
   * @return whether the record was inserted, unchanged or updated, with the old values of an update
   * @throws ConflictException if they differ and {@code update} is false; the caller's transaction
   *     stays usable
   * @throws IntegrityException if a parent is missing, or an alternate key is taken
   * @throws InvalidRecordException if the record is of another element or universe
   * @throws ListenerException if a listener or an observer throws; its own {@link
   *     RegistryException} passes through as it is
   * @throws ContentionException if the transaction deadlocks with another
   * @throws ReadOnlyException if the registry is read-only
   * @throws NotInsertableException for a view or a sky pixel dimension
   */
  SyncOutcome sync(DimensionRecord record, boolean update);

  /** Calls {@link #sync(DimensionRecord, boolean)} without {@code update}. */
  default SyncOutcome sync(DimensionRecord record) {
    return sync(record, false);
  }

  /**
   * Returns the records of some data IDs, once each and in any order, leaving out the missing.
   *
   * @param dataIds data IDs that each have the keys of the element's required dimensions; other
   *     keys are ignored
   * @throws InvalidQueryException if a data ID lacks one of those keys
   */
  List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds);

  /**
   * Returns the record of a data ID, if it is stored.
   *
   * @throws InvalidQueryException if the data ID lacks the key of a required dimension
   */
  default Optional<DimensionRecord> fetchOne(DataCoordinate dataId) {
    return fetch(List.of(dataId)).stream().findFirst();
  }

  /** Returns all the records by {@link DimensionRecord#key}, if this storage caches them. */
  default Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    return Optional.empty();
  }

  /**
   * Drops the cached records. Commits and rollbacks do so too, so this is needed only after a table
   * is changed by hand.
   */
  void clearCaches();

  /** Returns the tables that are checked for changes made by hand. A view has none. */
  List<TableSpec> digestTables();

  /** Returns the relation that queries use for this element. */
  default Relation makeRelation() {
    return new Relation.Records(element());
  }

  /** Joins this element to a relation, on the keys that they share. */
  default Relation join(Relation target) {
    return target.join(makeRelation());
  }

  /**
   * Calls a listener with each record that this node inserts, in the inserting transaction. One
   * that throws undoes the insert. Unlike a CDI event, this reaches other deployments.
   *
   * @return the registration, which the module must close before it is undeployed
   * @throws NotInsertableException for a view or a sky pixel dimension
   */
  Registration registerInsertionListener(Consumer<DimensionRecord> listener);
}

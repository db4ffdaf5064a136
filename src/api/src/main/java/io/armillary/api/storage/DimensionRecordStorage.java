package io.armillary.api.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.error.NotInsertableException;
import io.armillary.api.relation.Relation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The records of one element. A storage is safe to share between threads. */
public interface DimensionRecordStorage {
  DimensionElement element();

  /**
   * Writes all the records, or none. They are read once, a part at a time, so there may be more
   * than memory holds.
   *
   * @throws IntegrityException if a key is repeated or a parent is missing
   * @throws ConflictException in mode SYNC, if a record differs from the stored one
   * @throws NotInsertableException for a view or a sky pixel dimension
   */
  WriteCounts insert(Iterable<DimensionRecord> records, InsertMode mode);

  /** Writes new records. */
  default WriteCounts insert(DimensionRecord... records) {
    return insert(List.of(records), InsertMode.INSERT);
  }

  /**
   * Inserts a record if it is new, and otherwise compares it with the stored one.
   *
   * @throws ConflictException if they differ and {@code update} is false; the caller's transaction
   *     stays usable
   */
  SyncOutcome sync(DimensionRecord record, boolean update);

  default SyncOutcome sync(DimensionRecord record) {
    return sync(record, false);
  }

  /** Returns the records of some data IDs, once each and in any order, leaving out the missing. */
  List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds);

  default Optional<DimensionRecord> fetchOne(DataCoordinate dataId) {
    return fetch(List.of(dataId)).stream().findFirst();
  }

  /** Returns all the records by {@link DimensionRecord#key}, if this storage caches them. */
  default Optional<Map<List<Object>, DimensionRecord>> recordCache() {
    return Optional.empty();
  }

  /** Forgets what is held in memory. Commits and rollbacks do so without being asked. */
  void clearCaches();

  /** Returns the tables of this storage that the schema digest covers. */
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
   * @throws NotInsertableException for a view or a sky pixel dimension
   */
  Registration registerInsertionListener(Consumer<DimensionRecord> listener);
}

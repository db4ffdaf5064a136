package io.armillary.store.storage;

import com.google.common.collect.Iterators;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.VersionTuple;
import io.armillary.api.storage.WriteCounts;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.schema.SchemaVersions;
import io.armillary.store.sql.Database;
import io.armillary.store.table.Catalog;
import io.armillary.store.transaction.TransactionWrites;
import io.armillary.store.write.TableWriter;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Writes records to their tables and reads them by key. A write needs a transaction. */
public final class RecordTables {
  private final Database database;
  private final Catalog catalog;
  private final RecordEntities entities;
  private final ChangeLog log;
  private final VersionTuple version;

  public RecordTables(
      Database database,
      Catalog catalog,
      RecordEntities entities,
      ChangeLog log,
      VersionTuple version) {
    this.database = database;
    this.catalog = catalog;
    this.entities = entities;
    this.log = log;
    this.version = version;
  }

  /** Writes all the records, or marks the caller's transaction for rollback. */
  public WriteCounts insert(
      DimensionElement element,
      Iterable<DimensionRecord> records,
      InsertMode mode,
      TableWriter.ChunkListener listener) {
    database.checkWritable();
    try {
      return write(
          element,
          listener,
          writer ->
              writer.write(
                  Iterators.transform(
                      records.iterator(), record -> SchemaVersions.checkHolds(version, record)),
                  mode));
    } catch (RuntimeException e) {
      // Earlier chunks may be in the table, and a caller who goes on must not commit them.
      database.transactions().markRollbackOnly();
      throw e;
    }
  }

  /** Inserts a record or compares it with the stored one. A conflict harms no transaction. */
  public SyncOutcome sync(
      DimensionElement element,
      DimensionRecord record,
      boolean update,
      TableWriter.ChunkListener listener) {
    database.checkWritable();
    SchemaVersions.checkHolds(version, record);
    return write(element, listener, writer -> writer.sync(record, update));
  }

  /** Returns the records of a table or a view that have some keys, leaving out the missing. */
  public List<DimensionRecord> fetch(DimensionElement element, Set<List<Object>> keys) {
    return database.call(session -> entities.fetch(session, element, keys));
  }

  private <T> T write(
      DimensionElement element, TableWriter.ChunkListener listener, Function<TableWriter, T> work) {
    database.checkTransaction();
    TransactionWrites writes = database.transactions().beginWriting();
    writes.add(element);
    String writer = database.transactions().writer().orElse(null);
    return database.call(
        session ->
            work.apply(
                new TableWriter(
                    session,
                    catalog.table(element),
                    catalog.skyIndex(),
                    entities,
                    (inserted, changed) -> {
                      if (!inserted.isEmpty() || !changed.isEmpty()) {
                        log.append(session, writes, writer, inserted, changed);
                        listener.written(inserted, changed);
                        writes.countInserted(inserted.size());
                      }
                    })));
  }
}

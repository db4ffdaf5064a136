package io.armillary.store.write;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.store.entity.RecordEntities;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes to one table a chunk at a time, each in key order so that writers seldom deadlock. */
public final class TableWriter {
  /** Hears of each chunk once it is in the table. */
  @FunctionalInterface
  public interface ChunkListener {
    void written(List<DimensionRecord> inserted, List<DimensionRecord> changed);
  }

  private final SqlSession session;
  private final ElementTable table;
  private final RecordEntities entities;
  private final InsertStatements inserts;
  private final ChunkListener listener;

  public TableWriter(
      SqlSession session,
      ElementTable table,
      SkyIndex skyIndex,
      RecordEntities entities,
      ChunkListener listener) {
    this.session = session;
    this.table = table;
    this.entities = entities;
    this.inserts = new InsertStatements(session, table, skyIndex);
    this.listener = listener;
  }

  public WriteCounts write(Iterator<DimensionRecord> records, InsertMode mode) {
    WriteCounts counts = WriteCounts.NONE;
    for (List<DimensionRecord> chunk = Chunks.next(records);
        !chunk.isEmpty();
        chunk = Chunks.next(records)) {
      counts = counts.plus(writeChunk(chunk, mode));
    }
    return counts;
  }

  private WriteCounts writeChunk(List<DimensionRecord> chunk, InsertMode mode) {
    chunk.forEach(this::checkElement);
    List<DimensionRecord> sorted =
        new ArrayList<>(BaseRecords.notInBase(session, table, chunk, mode));
    sorted.sort(table.order());
    return WriteRefusals.translating(
        table,
        sorted,
        () -> {
          if (mode != InsertMode.INSERT) {
            return merge(distinct(sorted, mode), mode, chunk.size());
          }
          inserts.copy(sorted);
          listener.written(sorted, List.of());
          return new WriteCounts(sorted.size(), 0, 0);
        });
  }

  public SyncOutcome sync(DimensionRecord record, boolean update) {
    checkElement(record);
    List<DimensionRecord> one = List.of(record);
    if (BaseRecords.notInBase(session, table, one, InsertMode.SYNC).isEmpty()) {
      return new SyncOutcome.Unchanged();
    }
    List<List<Object>> key = List.of(record.key());
    return WriteRefusals.translating(
        table,
        one,
        () -> {
          if (inserts.ifAbsent(one).isEmpty()) {
            List<DimensionRecord> stored = entities.fetch(session, table.element(), key);
            if (update && !stored.equals(one)) {
              stored = entities.lock(session, table.element(), key);
            }
            if (stored.equals(one)) {
              return new SyncOutcome.Unchanged();
            }
            if (!stored.isEmpty()) {
              return overwrite(stored.get(0), record, update);
            }
            inserts.copy(one);
          }
          listener.written(one, List.of());
          return new SyncOutcome.Inserted();
        });
  }

  private SyncOutcome overwrite(DimensionRecord stored, DimensionRecord record, boolean update) {
    if (!update) {
      throw RecordDifferences.conflict(stored, record, "Use update to overwrite it.");
    }
    entities.update(session, List.of(record));
    listener.written(List.of(), List.of(record));
    return new SyncOutcome.Updated(RecordDifferences.oldValues(stored, record));
  }

  private WriteCounts merge(
      Map<List<Object>, DimensionRecord> pending, InsertMode mode, int given) {
    List<DimensionRecord> inserted = new ArrayList<>();
    for (List<Object> key : inserts.ifAbsent(List.copyOf(pending.values()))) {
      inserted.add(requireNonNull(pending.remove(key)));
    }
    List<DimensionRecord> changed = new ArrayList<>();
    for (DimensionRecord stored :
        mode == InsertMode.REPLACE
            ? entities.lock(session, table.element(), pending.keySet())
            : entities.fetch(session, table.element(), pending.keySet())) {
      DimensionRecord record = requireNonNull(pending.remove(stored.key()));
      if (mode != InsertMode.SKIP_EXISTING && !record.equals(stored)) {
        if (mode == InsertMode.SYNC) {
          throw RecordDifferences.conflict(
              stored, record, "Choose the mode replace or skip_existing.");
        }
        changed.add(record);
      }
    }
    if (!changed.isEmpty()) {
      entities.update(session, changed);
    }
    // Each record left has a new key, but an alternate key that was taken. COPY reports that,
    // unless an update above has freed the alternate key.
    if (!pending.isEmpty()) {
      inserts.copy(List.copyOf(pending.values()));
      inserted.addAll(pending.values());
    }
    listener.written(inserted, changed);
    return new WriteCounts(
        inserted.size(), changed.size(), given - inserted.size() - changed.size());
  }

  private static Map<List<Object>, DimensionRecord> distinct(
      List<DimensionRecord> sorted, InsertMode mode) {
    Map<List<Object>, DimensionRecord> byKey = new LinkedHashMap<>();
    for (DimensionRecord record : sorted) {
      byKey.merge(
          record.key(),
          record,
          (earlier, later) -> {
            if (mode == InsertMode.SYNC && !earlier.equals(later)) {
              throw RecordDifferences.conflict(
                  earlier, later, "It is given twice; choose the mode replace or skip_existing.");
            }
            return mode == InsertMode.REPLACE ? later : earlier;
          });
    }
    return byKey;
  }

  private void checkElement(DimensionRecord record) {
    if (!record.element().equals(table.element())) {
      throw new InvalidRecordException(
          "Cannot write "
              + record
              + " to the storage of "
              + table.element()
              + ": it is a record of another element or universe.");
    }
  }
}

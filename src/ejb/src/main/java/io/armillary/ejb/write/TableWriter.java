package io.armillary.ejb.write;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.ejb.entity.RecordEntities;
import io.armillary.ejb.index.SkyIndex;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the records of one table a chunk at a time, in the order of its key so that writers seldom
 * deadlock.
 */
public final class TableWriter {
  /** Hears of each chunk once it is in the table. */
  @FunctionalInterface
  public interface Witness {
    void written(List<DimensionRecord> inserted, List<DimensionRecord> changed);
  }

  private final Link link;
  private final Table table;
  private final RecordEntities entities;
  private final Inserts inserts;
  private final Witness witness;

  public TableWriter(
      Link link, Table table, SkyIndex skyIndex, RecordEntities entities, Witness witness) {
    this.link = link;
    this.table = table;
    this.entities = entities;
    this.inserts = new Inserts(link, table, skyIndex);
    this.witness = witness;
  }

  public WriteCounts write(List<DimensionRecord> chunk, InsertMode mode) {
    chunk.forEach(this::checkElement);
    List<DimensionRecord> sorted = new ArrayList<>(chunk);
    sorted.sort(table.order());
    return Violations.naming(
        table,
        sorted,
        () -> {
          if (mode != InsertMode.INSERT) {
            return merge(distinct(sorted, mode), mode, chunk.size());
          }
          inserts.copy(sorted);
          witness.written(sorted, List.of());
          return new WriteCounts(sorted.size(), 0, 0);
        });
  }

  public SyncOutcome sync(DimensionRecord record, boolean update) {
    checkElement(record);
    List<DimensionRecord> one = List.of(record);
    List<List<Object>> key = List.of(record.key());
    return Violations.naming(
        table,
        one,
        () -> {
          if (inserts.ifAbsent(one).isEmpty()) {
            List<DimensionRecord> stored = entities.fetch(link, table.element(), key);
            if (update && !stored.equals(one)) {
              stored = entities.lock(link, table.element(), key);
            }
            if (stored.equals(one)) {
              return new SyncOutcome.Unchanged();
            }
            if (!stored.isEmpty()) {
              return overwrite(stored.get(0), record, update);
            }
            inserts.copy(one);
          }
          witness.written(one, List.of());
          return new SyncOutcome.Inserted();
        });
  }

  private SyncOutcome overwrite(DimensionRecord stored, DimensionRecord record, boolean update) {
    if (!update) {
      throw Differences.conflict(stored, record, "Use update to overwrite it.");
    }
    entities.update(link, List.of(record));
    witness.written(List.of(), List.of(record));
    return new SyncOutcome.Updated(Differences.oldValues(stored, record));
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
            ? entities.lock(link, table.element(), pending.keySet())
            : entities.fetch(link, table.element(), pending.keySet())) {
      DimensionRecord record = requireNonNull(pending.remove(stored.key()));
      if (mode != InsertMode.SKIP_EXISTING && !record.equals(stored)) {
        if (mode == InsertMode.SYNC) {
          throw Differences.conflict(stored, record, "Choose the mode replace or skip_existing.");
        }
        changed.add(record);
      }
    }
    if (!changed.isEmpty()) {
      entities.update(link, changed);
    }
    // What is left has a new key and an alternate key that was taken, unless an update just freed
    // it.
    if (!pending.isEmpty()) {
      inserts.copy(List.copyOf(pending.values()));
      inserted.addAll(pending.values());
    }
    witness.written(inserted, changed);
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
              throw Differences.conflict(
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

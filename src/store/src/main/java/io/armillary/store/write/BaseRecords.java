package io.armillary.store.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ConflictException;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.storage.InsertMode;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a layer from taking again, or overwriting, a key that its base has. */
final class BaseRecords {
  private BaseRecords() {}

  /**
   * Returns the records that are left for the layer to write. The others are in the base already.
   *
   * @throws IntegrityException if one has a key of the base's, and the mode would write it
   * @throws ConflictException in mode SYNC, if one differs from the base's
   */
  static List<DimensionRecord> notInBase(
      SqlSession session, ElementTable table, List<DimensionRecord> records, InsertMode mode) {
    if (table.layers().isEmpty()) {
      return records;
    }
    Map<List<Object>, DimensionRecord> inBase =
        Maps.uniqueIndex(find(session, table, table.keyColumns(), records), DimensionRecord::key);
    List<DimensionRecord> left = new ArrayList<>();
    for (DimensionRecord record : records) {
      DimensionRecord stored = inBase.get(record.key());
      if (stored == null) {
        left.add(record);
      } else if (mode == InsertMode.SYNC && !record.equals(stored)) {
        throw RecordDifferences.conflict(
            stored, record, "It is in the base, which a layer cannot change.");
      } else if (mode == InsertMode.INSERT
          || (mode == InsertMode.REPLACE && !record.equals(stored))) {
        throw new IntegrityException(
            "Cannot write "
                + record
                + ": the base has a record with that key, which a layer cannot change.");
      }
    }
    for (List<String> key : table.alternateKeys()) {
      List<DimensionRecord> taken = find(session, table, key, left);
      if (!taken.isEmpty()) {
        throw new IntegrityException(
            "Cannot write "
                + table.element()
                + ": "
                + taken.get(0)
                + " in the base has the same "
                + Iterables.getLast(key)
                + ".");
      }
    }
    return left;
  }

  /** Returns the base's records that have, in some columns, the values of any of the given ones. */
  private static List<DimensionRecord> find(
      SqlSession session, ElementTable table, List<String> by, List<DimensionRecord> records) {
    int[] fields = by.stream().mapToInt(table.columns()::indexOf).toArray();
    List<List<@Nullable Object>> values =
        records.stream()
            .map(record -> Arrays.stream(fields).<@Nullable Object>mapToObj(record::get).toList())
            .toList();
    return session.list(
        Sql.of(
            "SELECT {} FROM {}",
            Sql.names(table.columns()),
            table.matching(table.layers().orElseThrow().ofBase(), by, values)),
        table::read);
  }
}

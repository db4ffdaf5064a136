package io.armillary.store.change;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.value.Hash;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The keys of one element's records that some transactions wrote, as the log has them. */
public final class ChangedKeys {

  private final DimensionElement element;
  private final Set<List<Object>> keys = new HashSet<>();
  private final int mostKeys;
  private boolean onlyInserted = true;

  public ChangedKeys(DimensionElement element, int mostKeys) {
    this.mostKeys = mostKeys;
    this.element = element;
  }

  /** Adds the keys that some transactions wrote, and those of every one from an id on. */
  public void read(SqlSession session, ChangeLog log, Collection<Long> transactions, long from) {
    session.forEach(
        Sql.of(
            "SELECT kind, keys FROM {} WHERE element = {} AND (xid = ANY ({}::text[]::xid8[]) OR xid >= {}::text::xid8 AND xid < pg_snapshot_xmax(pg_current_snapshot()))",
            log.table(),
            Sql.text(element.name()),
            Sql.array(SqlType.INT, transactions),
            Sql.value(SqlType.INT, from)),
        row -> Map.entry(row.getString(1), row.getBytes(2)),
        chunk -> {
          onlyInserted &= chunk.getKey().equals("inserted");
          if (!isTooMany()) {
            ChangeLog.readKeys(chunk.getValue()).forEach(key -> keys.add(typed(key)));
          }
        });
  }

  /** The log has a hash as its hex digits. */
  private List<Object> typed(List<Object> key) {
    List<Object> values = new ArrayList<>(key);
    for (int i = 0; i < values.size(); i++) {
      if (element.required().get(i).primaryKey().type() == FieldType.HASH) {
        values.set(i, Hash.fromHex((String) key.get(i)));
      }
    }
    return values;
  }

  public Set<List<Object>> keys() {
    return keys;
  }

  /** Returns whether there were more than it holds, so that {@link #keys} lacks some. */
  public boolean isTooMany() {
    return keys.size() > mostKeys;
  }

  /** Returns whether none of the records replaced an earlier one. */
  public boolean onlyInserted() {
    return onlyInserted;
  }
}

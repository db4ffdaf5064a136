package io.armillary.store.tile;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.store.change.ChangeLog;
import io.armillary.store.change.ChangeReader;
import io.armillary.store.change.ChangedKeys;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Brings held tables up to a new snapshot. It reads the keys that the log has gained, and fetches
 * their records in the same snapshot, so all the tables agree. It is for one thread at a time.
 */
final class TableUpdater {
  private final Catalog catalog;
  private final List<ChangeLog> logs;
  private final List<ChangeReader> readers;
  private final long budget;

  TableUpdater(Catalog catalog, List<ChangeLog> logs, long budget) {
    this.budget = budget;
    this.catalog = catalog;
    this.logs = logs;
    this.readers = logs.stream().map(ChangeReader::new).toList();
  }

  /**
   * Returns the tables as they are now. After a failure, this updater must not be used again.
   *
   * @param before what the last call returned, or nothing at the first
   * @param loaded rows to take in, which were read before this call
   */
  HeldTables update(SqlSession session, HeldTables before, @Nullable Loaded loaded) {
    session.useOneSnapshot();
    List<SetMultimap<String, Long>> commits = new ArrayList<>();
    HeldTables held = before;
    for (ChangeReader reader : readers) {
      SetMultimap<String, Long> byElement = HashMultimap.create();
      if (reader.next(session) instanceof ChangeReader.Logged logged) {
        Multimaps.invertFrom(logged.elements(), byElement);
      } else {
        held = HeldTables.NONE;
      }
      commits.add(byElement);
    }
    held = loaded == null ? held : loaded.install().apply(held);
    for (DimensionElement element : List.copyOf(held.elements())) {
      long since =
          loaded != null && loaded.element().equals(element) ? loaded.since() : Long.MAX_VALUE;
      ChangedKeys changes = new ChangedKeys(element, TableReader.rowsAtOnce(budget));
      for (int i = 0; i < logs.size(); i++) {
        Collection<Long> transactions = commits.get(i).get(element.name());
        if (!transactions.isEmpty() || since != Long.MAX_VALUE) {
          changes.read(session, logs.get(i), transactions, since);
        }
      }
      if (changes.isTooMany() || !element.universe().equals(catalog.universe())) {
        held = held.without(element);
      } else if (!changes.keys().isEmpty()) {
        // New rows may have been loaded already, and a base's new row may hide one of its layer.
        boolean allNew = changes.onlyInserted() && since == Long.MAX_VALUE && logs.size() == 1;
        held = apply(new TableReader(session, catalog, element), held, changes.keys(), allNew);
      }
    }
    return held;
  }

  private static HeldTables apply(
      TableReader reader, HeldTables before, Set<List<Object>> keys, boolean allNew) {
    List<@Nullable Object[]> records = reader.withKeys(keys);
    WholeTable whole = before.whole().get(reader.element());
    HeldTables held = whole == null ? before : before.with(reader.element(), whole.with(records));
    TiledTable tiled = held.tiled().get(reader.element());
    if (tiled == null) {
      return held;
    }
    TileEditor editor = new TileEditor(tiled);
    if (!allNew) {
      editor.remove(keys);
    }
    editor.add(records);
    return held.with(editor.table());
  }
}

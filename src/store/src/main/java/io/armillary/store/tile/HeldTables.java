package io.armillary.store.tile;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.armillary.api.dimension.DimensionElement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the cache holds, all of it as of one snapshot of the database. It never changes. */
public record HeldTables(
    Map<DimensionElement, WholeTable> whole, Map<DimensionElement, TiledTable> tiled) {
  static final HeldTables NONE = new HeldTables(Map.of(), Map.of());

  Set<DimensionElement> elements() {
    return Sets.union(whole.keySet(), tiled.keySet());
  }

  long bytes() {
    return pinnedBytes()
        + tiled.values().stream()
            .filter(table -> !table.isComplete())
            .mapToLong(TiledTable::bytes)
            .sum();
  }

  /**
   * Returns the memory of the whole tables and the complete tiled ones. Single tiles make way for
   * those.
   */
  long pinnedBytes() {
    return whole.values().stream().mapToLong(WholeTable::bytes).sum()
        + tiled.values().stream().filter(TiledTable::isComplete).mapToLong(TiledTable::bytes).sum();
  }

  HeldTables with(DimensionElement element, WholeTable table) {
    return new HeldTables(plus(whole, element, table), tiled);
  }

  HeldTables with(TiledTable table) {
    return new HeldTables(whole, plus(tiled, table.layout.element(), table));
  }

  HeldTables without(DimensionElement element) {
    return new HeldTables(
        Map.copyOf(Maps.filterKeys(whole, other -> !element.equals(other))),
        Map.copyOf(Maps.filterKeys(tiled, other -> !element.equals(other))));
  }

  /**
   * Returns what fits in a budget. The tiles of partial tables go first, by how long they have not
   * been used. Then the largest complete table becomes partial, and at last whole elements go.
   */
  HeldTables within(long budget) {
    HeldTables held = this;
    while (held.bytes() > budget) {
      // Some room to spare saves an eviction after each load.
      held = held.evictingTiles(held.bytes() - budget * 9 / 10);
      if (held.bytes() > budget) {
        held = held.shrunk();
      }
    }
    return held;
  }

  private HeldTables evictingTiles(long excess) {
    record Evictable(TileEditor editor, long id, long lastUsed, long bytes) {}
    List<TileEditor> editors = new ArrayList<>();
    List<Evictable> candidates = new ArrayList<>();
    for (TiledTable table : tiled.values()) {
      if (!table.isComplete()) {
        TileEditor editor = new TileEditor(table);
        editors.add(editor);
        table.tiles.forEach(
            (id, tile) -> {
              if (TileGrid.level(id) == table.baseLevel) {
                candidates.add(new Evictable(editor, id, tile.lastUsed, tile.bytes()));
              }
            });
      }
    }
    candidates.sort(Comparator.comparingLong(Evictable::lastUsed));
    long left = excess;
    for (int i = 0; left > 0 && i < candidates.size(); i++) {
      candidates.get(i).editor().evict(candidates.get(i).id());
      left -= candidates.get(i).bytes();
    }
    HeldTables held = this;
    for (TileEditor editor : editors) {
      held = held.with(editor.table());
    }
    return held;
  }

  private HeldTables shrunk() {
    Optional<TiledTable> largest =
        tiled.values().stream()
            .filter(TiledTable::isComplete)
            .max(Comparator.comparingLong(TiledTable::bytes));
    if (largest.isEmpty()) {
      return without(
          Collections.max(
              elements(), Comparator.comparingLong(element -> -without(element).bytes())));
    }
    TileEditor editor = new TileEditor(largest.get());
    editor.makePartial();
    return with(editor.table());
  }

  private static <T> Map<DimensionElement, T> plus(
      Map<DimensionElement, T> tables, DimensionElement element, T table) {
    return ImmutableMap.<DimensionElement, T>builder()
        .putAll(tables)
        .put(element, table)
        .buildKeepingLast();
  }
}

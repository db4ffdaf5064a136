package io.armillary.store.tile;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.collect.TreeRangeSet;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a changed copy of a {@link TiledTable}, which shares the tiles that it leaves alone. */
final class TileEditor {
  private final TileLayout layout;
  private final int baseLevel;
  private final Map<Long, Tile> tiles;
  private final double[] reaches;
  private final SharedValues shared = new SharedValues();
  private @Nullable LeadDirectory directory;
  private long rows;
  private long bytes;

  TileEditor(TiledTable table) {
    layout = table.layout;
    baseLevel = table.baseLevel;
    tiles = new HashMap<>(table.tiles);
    reaches = table.reaches.clone();
    directory = table.directory;
    rows = table.rows;
    bytes = table.tileBytes;
  }

  TiledTable table() {
    return new TiledTable(layout, baseLevel, tiles, reaches, directory, rows, bytes);
  }

  long bytes() {
    return bytes;
  }

  /**
   * Adds records that it lacks. A partial table leaves out those of the tiles that it does not
   * hold.
   */
  void add(List<@Nullable Object[]> records) {
    add(records, id -> directory != null || tiles.containsKey(id));
  }

  /**
   * Starts to hold more tiles of a partial table.
   *
   * @param records those of the tiles, and every larger region that touches one of them
   */
  void hold(Set<Long> ids, List<@Nullable Object[]> records) {
    Set<Long> fresh = Set.copyOf(Sets.difference(ids, tiles.keySet()));
    fresh.forEach(id -> put(id, new Tile(List.of())));
    // A large region may have come already, with another tile that it touches.
    int width = layout.element().required().size();
    remove(
        records.stream()
            .<List<?>>map(fields -> Arrays.asList(fields).subList(0, width))
            .collect(Collectors.toSet()),
        id -> TileGrid.level(id) < baseLevel);
    add(records, fresh::contains);
  }

  /** Removes the rows of some keys, from whichever tiles have them. */
  void remove(Set<? extends List<?>> keys) {
    remove(keys, id -> true);
  }

  /** Makes a complete table partial, so that its tiles can be evicted. */
  void makePartial() {
    directory = null;
  }

  void evict(long id) {
    count(tiles.remove(id), -1);
  }

  private void remove(Set<? extends List<?>> keys, LongPredicate from) {
    RangeSet<Long> numbers = TreeRangeSet.create();
    keys.stream()
        .map(key -> layout.lead(key.toArray()).number())
        .distinct()
        .forEach(number -> numbers.add(Range.singleton(number)));
    KeyRanges ranges = new KeyRanges(numbers);
    for (Map.Entry<Long, Tile> tile : tiles.entrySet()) {
      List<RowBlock> blocks = tile.getValue().blocks;
      List<RowBlock> kept = new ArrayList<>(blocks);
      if (from.test(tile.getKey())) {
        kept.replaceAll(
            block ->
                block.filtered(ranges, (run, row) -> !keys.contains(layout.key(block, run, row))));
      }
      if (!kept.equals(blocks)) {
        kept.removeIf(block -> block.size() == 0);
        count(tile.setValue(tile.getValue().changedTo(kept)), -1);
        count(tile.getValue(), 1);
      }
    }
  }

  private void add(List<@Nullable Object[]> records, LongPredicate takesBaseTile) {
    Map<Long, List<RowBlock.TileRow>> byTile = new HashMap<>();
    Map<LeadKey, LeadKey> leads = new HashMap<>();
    for (@Nullable Object[] fields : records) {
      Region region = layout.region(fields);
      if (region == null) {
        continue;
      }
      Cap cap = Shape.of(region).cap();
      int level = TileGrid.levelFor(cap.chord(), baseLevel);
      long id = TileGrid.tileOf(cap.center(), level);
      if (level < baseLevel || takesBaseTile.test(id)) {
        reaches[level] = Math.max(reaches[level], cap.chord());
        LeadKey lead = leads.computeIfAbsent(layout.lead(fields), LeadKey::interned);
        byTile
            .computeIfAbsent(id, first -> new ArrayList<>())
            .add(new RowBlock.TileRow(lead, fields, region, cap));
      }
    }
    SetMultimap<LeadKey, Long> listed = HashMultimap.create();
    byTile.forEach(
        (id, added) -> {
          RowBlock block = RowBlock.of(added, layout, shared);
          for (int run = 0; directory != null && run < block.runs(); run++) {
            listed.put(block.lead(run), id);
          }
          put(id, tiles.getOrDefault(id, new Tile(List.of())).with(block));
        });
    if (directory != null) {
      directory = directory.with(listed);
    }
  }

  private void put(long id, Tile tile) {
    count(tiles.put(id, tile), -1);
    count(tile, 1);
  }

  private void count(@Nullable Tile tile, int sign) {
    if (tile != null) {
      bytes += sign * tile.bytes();
      tile.blocks.forEach(block -> rows += (long) sign * block.size());
    }
  }
}

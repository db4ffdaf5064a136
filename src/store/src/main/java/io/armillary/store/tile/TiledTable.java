package io.armillary.store.tile;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a spatial element that have a region, in tiles. It never changes; a {@link
 * TileEditor} makes its successor.
 *
 * <p>A complete table has every such row. A partial one has some tiles of its base level, and every
 * larger region that touches one of those.
 */
public final class TiledTable {
  /**
   * A search of a partial table that would look at more cubes than this is left to the database.
   */
  private static final int MOST_CUBES = 30_000;

  final TileLayout layout;
  final int baseLevel;
  final Map<Long, Tile> tiles;

  /** The greatest chord of a region on each level, or -1 for a level with none. */
  final double[] reaches;

  /** Null in a partial table. */
  final @Nullable LeadDirectory directory;

  final long rows;
  final long tileBytes;

  TiledTable(
      TileLayout layout,
      int baseLevel,
      Map<Long, Tile> tiles,
      double[] reaches,
      @Nullable LeadDirectory directory,
      long rows,
      long tileBytes) {
    this.layout = layout;
    this.baseLevel = baseLevel;
    this.tiles = tiles;
    this.reaches = reaches;
    this.directory = directory;
    this.rows = rows;
    this.tileBytes = tileBytes;
  }

  /** Returns a table with no rows, whose tiles suit regions of some chord. */
  static TiledTable empty(DimensionElement element, double typicalChord, boolean complete) {
    double[] reaches = new double[TileGrid.levelFor(1.2 * typicalChord, TileGrid.FINEST) + 1];
    Arrays.fill(reaches, -1);
    return new TiledTable(
        TileLayout.of(element),
        reaches.length - 1,
        Map.of(),
        reaches,
        complete ? LeadDirectory.EMPTY : null,
        0,
        0);
  }

  public TileLayout layout() {
    return layout;
  }

  public boolean isComplete() {
    return directory != null;
  }

  /** Returns the directory of a complete table. */
  public LeadDirectory directory() {
    return requireNonNull(directory);
  }

  public long rows() {
    return rows;
  }

  /**
   * Adds the blocks that hold every region which overlaps a cap, if {@link #holds} is true of it.
   */
  public void blocksNear(Cap cap, List<RowBlock> found) {
    forTilesNear(cap, id -> addBlocks(id, found));
  }

  /** Returns such blocks for a shape, which may be thin or lie in several places. */
  public List<RowBlock> blocksNear(Shape shape) {
    Set<Long> ids = new LinkedHashSet<>();
    shape.caps().forEach(cap -> forTilesNear(cap, ids::add));
    List<RowBlock> found = new ArrayList<>();
    for (long id : ids) {
      if (tiles.containsKey(id) && shape.isNear(TileGrid.capOf(id))) {
        addBlocks(id, found);
      }
    }
    return found;
  }

  private void forTilesNear(Cap cap, LongConsumer action) {
    for (int level = 0; level <= baseLevel; level++) {
      if (reaches[level] < 0) {
        continue;
      }
      double distance = cap.chord() + reaches[level];
      if (distance < TileGrid.side(level) || TileGrid.cubesNear(distance, level) < tiles.size()) {
        TileGrid.forEachNear(cap.center(), distance, level, action);
      } else {
        for (long id : tiles.keySet()) {
          if (TileGrid.level(id) == level && TileGrid.isNear(id, cap.center(), distance)) {
            action.accept(id);
          }
        }
      }
    }
  }

  /** Returns the blocks of a complete table that hold the rows of some leads of its directory. */
  public List<RowBlock> blocksOf(IntStream leads) {
    Set<Long> ids = new HashSet<>();
    leads.forEach(lead -> ids.addAll(Longs.asList(directory().tiles(lead))));
    List<RowBlock> found = new ArrayList<>();
    ids.forEach(id -> addBlocks(id, found));
    return found;
  }

  public List<RowBlock> allBlocks() {
    List<RowBlock> found = new ArrayList<>();
    tiles.values().forEach(tile -> found.addAll(tile.blocks));
    return found;
  }

  /**
   * Returns whether this has every region that overlaps a cap, and notes the tiles that it lacks.
   */
  public boolean holds(Cap cap, Set<Long> missing) {
    if (isComplete()) {
      return true;
    }
    double distance = cap.chord() + TileGrid.reach(baseLevel);
    if (TileGrid.cubesNear(distance, baseLevel) > MOST_CUBES) {
      return false;
    }
    long now = System.nanoTime();
    boolean[] held = {true};
    TileGrid.forEachNear(
        cap.center(),
        distance,
        baseLevel,
        id -> {
          Tile tile = tiles.get(id);
          if (tile == null) {
            held[0] = false;
            missing.add(id);
          } else {
            tile.lastUsed = now;
          }
        });
    return held[0];
  }

  long bytes() {
    return tileBytes + (directory == null ? 0 : directory.bytes());
  }

  private void addBlocks(long id, List<RowBlock> found) {
    Tile tile = tiles.get(id);
    for (int i = 0; tile != null && i < tile.blocks.size(); i++) {
      found.add(tile.blocks.get(i));
    }
  }
}

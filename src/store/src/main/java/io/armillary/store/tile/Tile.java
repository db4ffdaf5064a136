package io.armillary.store.tile;

import java.util.ArrayList;
import java.util.List;

/**
 * The rows whose regions have their centres in one cube. New rows come as a block of their own, and
 * blocks of like size merge, so a write copies little however deep the tile is.
 */
final class Tile {
  /** A block of this many rows costs less to copy than to search apart. */
  private static final int SMALL_BLOCK = 128;

  private static final int OVERHEAD_BYTES = 120;

  final List<RowBlock> blocks;

  /** When a query last used it, by {@link System#nanoTime}. It only guides eviction. */
  volatile long lastUsed = System.nanoTime();

  Tile(List<RowBlock> blocks) {
    this.blocks = blocks;
  }

  Tile with(RowBlock added) {
    List<RowBlock> more = new ArrayList<>(blocks);
    RowBlock last = added;
    while (!more.isEmpty()
        && more.get(more.size() - 1).size() <= Math.max(SMALL_BLOCK, 3 * last.size())) {
      last = more.remove(more.size() - 1).mergedWith(last);
    }
    more.add(last);
    return changedTo(more);
  }

  Tile changedTo(List<RowBlock> others) {
    Tile changed = new Tile(List.copyOf(others));
    changed.lastUsed = lastUsed;
    return changed;
  }

  long bytes() {
    long bytes = OVERHEAD_BYTES;
    for (RowBlock block : blocks) {
      bytes += block.bytes();
    }
    return bytes;
  }
}

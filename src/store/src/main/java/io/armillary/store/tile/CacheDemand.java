package io.armillary.store.tile;

import io.armillary.api.dimension.DimensionElement;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** What queries needed and the cache did not have. It is for one thread at a time. */
public final class CacheDemand {
  /** The most tiles of one table to ask for at once. */
  public static final int MOST_TILES = 2048;

  final Set<DimensionElement> whole = new LinkedHashSet<>();
  final Map<DimensionElement, Set<Long>> tiled = new LinkedHashMap<>();

  public void needsWhole(DimensionElement element) {
    whole.add(element);
  }

  /** Notes a need of an element's tiles. It names none if they are unknown or too many. */
  public void needsTiles(DimensionElement element, Set<Long> tiles) {
    Set<Long> all = tiled.computeIfAbsent(element, first -> new HashSet<>());
    if (all.size() + tiles.size() <= MOST_TILES) {
      all.addAll(tiles);
    }
  }

  public boolean isEmpty() {
    return whole.isEmpty() && tiled.isEmpty();
  }

  void addAll(CacheDemand other) {
    whole.addAll(other.whole);
    other.tiled.forEach(this::needsTiles);
  }
}

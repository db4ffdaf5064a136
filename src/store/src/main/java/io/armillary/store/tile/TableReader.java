package io.armillary.store.tile;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one table for the cache, each as the fields of its record. */
record TableReader(SqlSession session, Catalog catalog, DimensionElement element) {
  private static final int SAMPLE = 64;
  private static final int KEYS_PER_STATEMENT = 8192;
  private static final int TILES_PER_STATEMENT = 16;

  /** The size of a detector's region, which serves until a table has some of its own. */
  private static final double USUAL_CHORD = 0.003;

  /** A guess, from the database's statistics and a few rows, of what holding a table would take. */
  record TableSize(double rows, double wholeBytes, double tiledBytes, double typicalChord) {}

  /** Returns how many rows to have in hand at once, as objects, beside a cache of some budget. */
  static int rowsAtOnce(long budget) {
    return (int) Math.max(5000, Math.min(250_000, budget / 3000));
  }

  TableSize size() {
    List<@Nullable Object[]> sample = new ArrayList<>();
    read(Sql.of("{} t LIMIT {}", table().source(), Sql.number(SAMPLE)), sample::add);
    double rows =
        sample.size() < SAMPLE
            ? sample.size()
            : Math.max(
                SAMPLE,
                session.expectedRows(Sql.of("SELECT FROM {} t", table().sourceWithRepeats())));
    double scale = rows / Math.max(1, sample.size());
    List<Region> regions =
        sample.stream()
            .flatMap(Arrays::stream)
            .filter(Region.class::isInstance)
            .map(Region.class::cast)
            .toList();
    double[] chords =
        regions.stream().mapToDouble(region -> Shape.of(region).cap().chord()).sorted().toArray();
    return new TableSize(
        rows,
        scale * new WholeTable(element).with(sample).bytes(),
        scale * regions.stream().mapToLong(region -> region.encoded().length + 40L).sum(),
        chords.length == 0 ? USUAL_CHORD : chords[chords.length / 2]);
  }

  void all(Consumer<@Nullable Object[]> action) {
    read(Sql.of("{} t", table().source()), action);
  }

  /** Returns, once each, the rows of some tiles of one level, and the larger regions near them. */
  List<@Nullable Object[]> near(Set<Long> tiles, int level) {
    TileLayout layout = TileLayout.of(element);
    Map<List<@Nullable Object>, @Nullable Object[]> byKey = new HashMap<>();
    for (List<Cap> caps :
        Lists.partition(tiles.stream().map(TileGrid::capOf).toList(), TILES_PER_STATEMENT)) {
      Sql near =
          caps.contains(Cap.WHOLE_SKY)
              ? Sql.TRUE
              : catalog
                  .skyIndex()
                  .mayOverlap(
                      session,
                      table().sourceWithRepeats(),
                      Sql.name("t", catalog.skyIndex().column()),
                      caps);
      read(
          Sql.of("{} t WHERE {}", table().source(), near),
          fields -> {
            // Most of what the index finds is of other tiles, and would only fill the heap.
            Region region = layout.region(fields);
            Cap cap = region == null ? null : Shape.of(region).cap();
            if (cap != null
                && (TileGrid.levelFor(cap.chord(), level) < level
                    || tiles.contains(TileGrid.tileOf(cap.center(), level)))) {
              byKey.put(Arrays.asList(fields).subList(0, element.required().size()), fields);
            }
          });
    }
    return new ArrayList<>(byKey.values());
  }

  List<@Nullable Object[]> withKeys(Set<List<Object>> keys) {
    List<@Nullable Object[]> found = new ArrayList<>();
    for (List<List<Object>> some : Iterables.partition(keys, KEYS_PER_STATEMENT)) {
      read(table().matching(table().source(), table().keyColumns(), some), found::add);
    }
    return found;
  }

  private void read(Sql from, Consumer<@Nullable Object[]> action) {
    ElementTable table = table();
    session.forEach(
        Sql.of("SELECT {} FROM {}", Sql.names(table.columns()), from), table::readFields, action);
  }

  private ElementTable table() {
    return catalog.table(element);
  }
}

package io.armillary.store.tile;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.store.change.ChangeReader;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads what queries have missed. A table that fits the budget is read in full, and of a larger one
 * just the tiles that were asked about. It works for a time in proportion to what the misses cost,
 * so one query never starts a long scan, and a cache that is too small does not thrash.
 */
final class TableLoader {
  private static final double NANOS_PER_ROW = 2000;

  /** The time that it may spend for each unit that misses took, while there is room and after. */
  private static final double EAGER = 8;

  private static final double RELUCTANT = 0.1;

  private static final int TILES_PER_LOAD = 4;

  /** Ends the reading of a table that is larger than it was thought to be. */
  private static final class OverBudget extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OverBudget() {
      super(null, null, false, false);
    }
  }

  private final Catalog catalog;
  private final long budget;
  private final Cache<DimensionElement, TableReader.TableSize> sizes =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofSeconds(10))
          .build();
  private final Cache<DimensionElement, Boolean> tooLarge =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofMinutes(30))
          .build();

  /** The nanoseconds that it may still spend. */
  private double credit;

  /** The epoch of the cache in which the credit was earned. */
  private @Nullable Cancellation earnedIn;

  TableLoader(Catalog catalog, long budget) {
    this.catalog = catalog;
    this.budget = budget;
  }

  /** Takes note of the time that some queries spent on the database for want of the cache. */
  void earn(long missedNanos, HeldTables held, Cancellation epoch) {
    if (!epoch.equals(earnedIn)) {
      earnedIn = epoch;
      credit = 0;
    }

    credit += missedNanos * (held.bytes() > budget * 0.85 ? RELUCTANT : EAGER);
  }

  /** Returns whether it would read anything now, as far as it knows without the database. */
  boolean mayLoad(CacheDemand demand, HeldTables held) {
    return credit > 0
        && (demand.whole.stream().anyMatch(element -> mayLoad(element, true, held))
            || demand.tiled.keySet().stream().anyMatch(element -> mayLoad(element, false, held)));
  }

  /**
   * Reads what it can afford, and passes each part to a cache that takes it in before returning.
   */
  void load(
      SqlSession session, CacheDemand demand, Supplier<HeldTables> held, Consumer<Loaded> cache) {
    for (DimensionElement element : demand.whole) {
      TableReader reader = new TableReader(session, catalog, element);
      TableReader.TableSize size = sizes.get(element, unknown -> reader.size());
      if (!held.get().whole().containsKey(element) && mayLoad(element, true, held.get())) {
        spend(reader, () -> whole(reader, size), cache);
      }
    }
    demand.tiled.forEach(
        (element, tiles) ->
            loadTiles(new TableReader(session, catalog, element), tiles, held, cache));
    // What was saved for a long scan stays, but no more than that.
    credit =
        Math.min(
            credit, sizes.asMap().values().stream().mapToDouble(TableLoader::cost).max().orElse(0));
  }

  private void loadTiles(
      TableReader reader, Set<Long> tiles, Supplier<HeldTables> held, Consumer<Loaded> cache) {
    DimensionElement element = reader.element();
    TableReader.TableSize size = sizes.get(element, unknown -> reader.size());
    TiledTable table = held.get().tiled().get(element);
    if ((table != null && table.isComplete()) || !mayLoad(element, false, held.get())) {
      return;
    }
    if (fitsInFull(element, size, held.get())) {
      spend(reader, () -> complete(reader, size), cache);
    } else if (table == null) {
      spend(
          reader,
          () -> old -> old.with(TiledTable.empty(element, size.typicalChord(), false)),
          cache);
    } else {
      List<Long> missing =
          tiles.stream()
              .filter(id -> TileGrid.level(id) == table.baseLevel && !table.tiles.containsKey(id))
              .toList();
      for (List<Long> some : Lists.partition(missing, TILES_PER_LOAD)) {
        if (credit > 0) {
          spend(reader, () -> someTiles(reader, Set.copyOf(some), table.baseLevel), cache);
        }
      }
    }
  }

  private boolean mayLoad(DimensionElement element, boolean whole, HeldTables held) {
    TableReader.TableSize size = sizes.getIfPresent(element);
    if (size == null) {
      return true;
    }
    return whole
        ? credit >= cost(size)
            && size.wholeBytes() <= budget / 2.0
            && tooLarge.getIfPresent(element) == null
        : credit >= cost(size) || !fitsInFull(element, size, held);
  }

  private boolean fitsInFull(
      DimensionElement element, TableReader.TableSize size, HeldTables held) {
    return held.pinnedBytes() + size.tiledBytes() <= budget * 0.85
        && tooLarge.getIfPresent(element) == null;
  }

  private static double cost(TableReader.TableSize size) {
    return size.rows() * NANOS_PER_ROW;
  }

  private void spend(
      TableReader reader, Supplier<UnaryOperator<HeldTables>> read, Consumer<Loaded> cache) {
    long began = System.nanoTime();
    long since = ChangeReader.oldestRunning(reader.session());
    try {
      cache.accept(new Loaded(reader.element(), since, read.get()));
    } catch (OverBudget e) {
      tooLarge.put(reader.element(), true);
    }
    credit -= (double) (System.nanoTime() - began);
  }

  private UnaryOperator<HeldTables> whole(TableReader reader, TableReader.TableSize size) {
    List<@Nullable Object[]> records = new ArrayList<>();
    double rowBytes = size.wholeBytes() / Math.max(1, size.rows());
    reader.all(
        fields -> {
          records.add(fields);
          if (records.size() * Math.max(100, rowBytes) > budget / 2.0) {
            throw new OverBudget();
          }
        });
    WholeTable table = new WholeTable(reader.element()).with(records);
    return held -> held.with(reader.element(), table);
  }

  private UnaryOperator<HeldTables> complete(TableReader reader, TableReader.TableSize size) {
    TileEditor editor =
        new TileEditor(TiledTable.empty(reader.element(), size.typicalChord(), true));
    List<@Nullable Object[]> batch = new ArrayList<>();
    Runnable flush =
        () -> {
          editor.add(batch);
          batch.clear();
          if (editor.bytes() > budget * 0.9) {
            throw new OverBudget();
          }
        };
    reader.all(
        fields -> {
          batch.add(fields);
          if (batch.size() == TableReader.rowsAtOnce(budget)) {
            flush.run();
          }
        });
    flush.run();
    return held -> held.with(editor.table());
  }

  private static UnaryOperator<HeldTables> someTiles(
      TableReader reader, Set<Long> tiles, int level) {
    List<@Nullable Object[]> records = reader.near(tiles, level);
    return held -> {
      TiledTable table = held.tiled().get(reader.element());
      if (table == null || table.isComplete() || table.baseLevel != level) {
        return held;
      }
      TileEditor editor = new TileEditor(table);
      editor.hold(tiles, records);
      return held.with(editor.table());
    };
  }
}

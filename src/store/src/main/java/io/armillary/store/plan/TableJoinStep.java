package io.armillary.store.plan;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.ShapeTree;
import io.armillary.core.spill.MemorySize;
import io.armillary.store.sql.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins a fragment to a block of rows: it reads the candidates once, and pairs them in memory. */
final class TableJoinStep implements PlanStep {
  private static final long BLOCK_BYTES = 4 << 20;
  private static final int CAPS_PER_STATEMENT = 32;

  /** About how many rows can be read in the time of one search of the sky index. */
  private static final int ROWS_PER_SEARCH = 40;

  private final SqlFragment fragment;
  private final List<Column> columns;

  private final int[] targets;

  /** The columns that earlier steps filled too, and that must agree. */
  private final int[] shared;

  private final @Nullable SkyJoin join;
  private final List<@Nullable Object[]> block = new ArrayList<>();
  private long bytes;

  TableJoinStep(
      SqlFragment fragment, RowLayout layout, Set<Integer> filled, @Nullable SkyJoin join) {

    this.fragment = fragment;
    this.columns = fragment.columns().stream().filter(layout::has).toList();

    this.targets = columns.stream().mapToInt(layout::of).toArray();
    this.shared =
        IntStream.range(0, targets.length).filter(i -> filled.contains(targets[i])).toArray();
    this.join = join;
  }

  @Override
  public void accept(@Nullable Object[] row, Consumer<@Nullable Object[]> next) {
    block.add(row);
    bytes += MemorySize.ofRow(row);
    if (bytes > BLOCK_BYTES) {
      finish(next);
    }
  }

  @Override
  public void finish(Consumer<@Nullable Object[]> next) {
    if (join != null) {
      pairOnSky(join, next);
    } else if (!block.isEmpty()) {
      fragment.fetch(columns, Sql.TRUE, found -> block.forEach(row -> pair(row, found, next)));
    }
    block.clear();
    bytes = 0;
  }

  private void pairOnSky(SkyJoin overlap, Consumer<@Nullable Object[]> next) {
    List<ShapeTree.Item<@Nullable Object[]>> items = new ArrayList<>();
    for (@Nullable Object[] row : block) {
      if (row[overlap.from()] instanceof Region region) {
        items.add(new ShapeTree.Item<>(Shape.of(region), row));
      }
    }
    if (items.isEmpty()) {
      return;
    }
    int own = Ints.indexOf(targets, overlap.to());
    DimensionElement element = columns.get(own).element();
    ShapeTree<@Nullable Object[]> tree = ShapeTree.of(items);
    List<ShapeTree<@Nullable Object[]>> clusters = tree.clusters(fragment.typicalChord(element));
    boolean readWhole =
        clusters.size() > CAPS_PER_STATEMENT
            && fragment.estimate() < (double) ROWS_PER_SEARCH * clusters.size();
    // Each row of the block is in one statement's clusters, so no pair is found twice.
    for (List<ShapeTree<@Nullable Object[]>> some :
        Lists.partition(readWhole ? List.of(tree) : clusters, CAPS_PER_STATEMENT)) {
      fragment.fetch(
          columns,
          fragment.mayOverlap(element, some.stream().map(ShapeTree::cap).toList()),
          found -> {
            if (found[own] instanceof Region region) {
              Shape shape = Shape.of(region);
              Consumer<@Nullable Object[]> match = row -> pair(row, found, next);
              some.forEach(cluster -> cluster.search(shape, overlap.exact(), match));
            }
          });
    }
  }

  private void pair(
      @Nullable Object[] row, @Nullable Object[] found, Consumer<@Nullable Object[]> next) {
    for (int i : shared) {
      if (!Objects.equals(row[targets[i]], found[i])) {
        return;
      }
    }
    @Nullable Object[] joined = row.clone();
    for (int i = 0; i < targets.length; i++) {
      joined[targets[i]] = found[i];
    }
    next.accept(joined);
  }

  @Override
  public String toString() {
    return "Read "
        + fragment
        + (join == null
            ? "."
            : ", near the rows so far, and pair them in memory where " + join.text() + ".");
  }
}

package io.armillary.store.scan;

import io.armillary.core.query.Term;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.PackedShapes;
import io.armillary.core.sky.Shape;
import io.armillary.core.sky.ShapeProbe;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.tile.LeadDirectory;
import io.armillary.store.tile.RowBlock;
import io.armillary.store.tile.TiledTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the rows of one side that have some keys and overlap a shape. It fills no row itself. */
final class SideSearch {
  /** Past this many leads, it takes longer to find their tiles than to look at all tiles. */
  private static final int MOST_LISTED = 5000;

  private static final int SAMPLE = 16;

  /** Takes a row that was found, with the values of its lead, and returns whether to go on. */
  @FunctionalInterface
  interface MatchVisitor {
    boolean visit(RowBlock block, int index, @Nullable Object[] leadValues);
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Match(RowBlock block, int index, @Nullable Object[] leadValues) {}

  /** The runs of a block that an ordered search has still to visit. */
  private static final class RunCursor {
    final RowBlock block;
    int first = -1;
    int last;

    RunCursor(RowBlock block) {
      this.block = block;
    }
  }

  final TiledTable table;
  final LeadFilter leads;

  /** What each of the side's regions must overlap, if the query gives it. */
  final @Nullable ShapeProbe fixed;

  private final @Nullable Shape fixedShape;
  private final Cancellation cancellation;
  private final List<RowBlock> near = new ArrayList<>();

  SideSearch(TiledTable table, LeadFilter leads, @Nullable Term fixed, Cancellation cancellation) {
    this.table = table;
    this.leads = leads;
    this.fixedShape = fixed == null ? null : fixed.fixedShape().orElseThrow();
    this.fixed = fixedShape == null ? null : ShapeProbe.of(fixedShape);
    this.cancellation = cancellation;
  }

  /** Returns whether {@link #all} can find every row, and notes the tiles that it would lack. */
  boolean canList(Set<Long> missing) {
    if (fixedShape == null) {
      return table.isComplete();
    }
    // Each cap is asked, so that one load brings the tiles of all.
    boolean held = true;
    for (Cap cap : fixedShape.caps()) {
      held &= table.holds(cap, missing);
    }
    return held;
  }

  /** Returns about how many rows {@link #all} finds. */
  double estimate() {
    double byRegion =
        fixedShape == null
            ? Double.POSITIVE_INFINITY
            : table.blocksNear(fixedShape).stream().mapToLong(RowBlock::size).sum();
    if (!table.isComplete()) {
      return byRegion;
    }
    LeadDirectory directory = table.directory();
    int count = leadsInRange();
    int stride = Math.max(1, count / SAMPLE);
    int[] tried = {0, 0};
    directory.forLeads(
        leads.keys,
        (from, to) -> {
          for (int i = from; i < to; i += stride) {
            tried[0]++;
            tried[1] += leads.values(directory.lead(i)) == null ? 0 : 1;
          }
          return tried[0] < 2 * SAMPLE;
        });
    double share =
        (double) count / Math.max(1, directory.size()) * (tried[1] + 0.1) / (tried[0] + 0.1);
    return share * Math.min(byRegion, (double) table.rows());
  }

  /** Visits all the side's rows. */
  void all(MatchVisitor visitor) {
    search(startingBlocks(), fixed, null, visitor);
  }

  /** Visits the rows that overlap a shape. */
  void overlapping(ShapeProbe probe, MatchVisitor visitor) {
    search(blocksNear(probe), probe, fixed, visitor);
  }

  /**
   * Visits all the side's rows in the order of their leads' numbers.
   *
   * @param then orders the rows of one number by their first other column, unless it is null
   */
  void inOrder(
      boolean descending, @Nullable Comparator<@Nullable Object> then, MatchVisitor visitor) {
    ToIntFunction<RunCursor> run = cursor -> descending ? cursor.last : cursor.first;
    ToLongFunction<RunCursor> number = cursor -> cursor.block.number(run.applyAsInt(cursor));
    Comparator<RunCursor> ascending = Comparator.comparingLong(number);
    PriorityQueue<RunCursor> cursors =
        new PriorityQueue<>(descending ? ascending.reversed() : ascending);
    for (RowBlock block : startingBlocks()) {
      RunCursor cursor = new RunCursor(block);
      block.forRuns(
          leads.keys,
          (from, to) -> {
            cursor.first = cursor.first < 0 ? from : cursor.first;
            cursor.last = to - 1;
            return true;
          });
      if (cursor.first >= 0) {
        cursors.add(cursor);
      }
    }
    List<Match> matches = new ArrayList<>();
    MatchVisitor collect = (block, index, values) -> matches.add(new Match(block, index, values));
    while (!cursors.isEmpty()) {
      cancellation.check();
      long current = number.applyAsLong(cursors.element());
      while (!cursors.isEmpty() && number.applyAsLong(cursors.element()) == current) {
        RunCursor cursor = cursors.remove();
        int next = descending ? cursor.last-- : cursor.first++;
        if (leads.keys.contains(current)) {
          searchRuns(cursor.block, next, next + 1, fixed, null, collect);
        }
        if (cursor.first <= cursor.last) {
          cursors.add(cursor);
        }
      }
      if (then != null) {
        matches.sort(
            (a, b) -> then.compare(a.block().value(0, a.index()), b.block().value(0, b.index())));
      }
      for (Match match : matches) {
        if (!visitor.visit(match.block(), match.index(), match.leadValues())) {
          return;
        }
      }
      matches.clear();
    }
  }

  private List<RowBlock> startingBlocks() {
    if (fixedShape != null) {
      return table.blocksNear(fixedShape);
    }
    if (leadsInRange() > MOST_LISTED) {
      return table.allBlocks();
    }
    LeadDirectory directory = table.directory();
    IntStream.Builder passing = IntStream.builder();
    directory.forLeads(
        leads.keys,
        (from, to) -> {
          IntStream.range(from, to)
              .filter(i -> leads.values(directory.lead(i)) != null)
              .forEach(passing);
          return true;
        });
    return table.blocksOf(passing.build());
  }

  private int leadsInRange() {
    int[] count = {0};
    table
        .directory()
        .forLeads(
            leads.keys,
            (from, to) -> {
              count[0] += to - from;
              return true;
            });
    return count[0];
  }

  private List<RowBlock> blocksNear(ShapeProbe probe) {
    near.clear();
    table.blocksNear(probe.cap(), near);
    return near;
  }

  private void search(
      List<RowBlock> blocks,
      @Nullable ShapeProbe probe,
      @Nullable ShapeProbe also,
      MatchVisitor visitor) {
    for (int i = 0; i < blocks.size(); i++) {
      cancellation.check();
      RowBlock block = blocks.get(i);
      if (!block.forRuns(
          leads.keys, (from, to) -> searchRuns(block, from, to, probe, also, visitor))) {
        return;
      }
    }
  }

  /** Tests the caps first, then the lead, and only then the exact shapes. */
  private boolean searchRuns(
      RowBlock block,
      int firstRun,
      int endRun,
      @Nullable ShapeProbe probe,
      @Nullable ShapeProbe also,
      MatchVisitor visitor) {
    PackedShapes shapes = block.shapes();
    int end = block.start(endRun);
    int run = firstRun;
    @Nullable Object[] values = null;
    for (int row = block.start(firstRun);
        (row = probe == null ? row : probe.nextNear(shapes, row, end)) < end; ) {
      for (; block.start(run + 1) <= row; run++) {
        values = null;
      }
      values = values != null ? values : leads.values(block.lead(run));
      if (values == null) {
        row = block.start(run + 1);
        continue;
      }
      if ((probe == null || probe.overlapsNear(shapes, row))
          && (also == null || also.overlaps(shapes, row))
          && !visitor.visit(block, row, values)) {
        return false;
      }
      row++;
    }
    return true;
  }
}

package io.armillary.store.tile;

import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.PackedShapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of one tile, by column. They lie in runs, each of one {@link LeadKey}, and the runs are
 * in the order of those keys. A block never changes.
 */
public final class RowBlock {
  /** A record's fields, with its lead and the cap of its region. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record TileRow(LeadKey lead, @Nullable Object[] fields, Region region, Cap cap) {}

  /** Says whether a row of a run stays. */
  @FunctionalInterface
  interface RowTest {
    boolean keeps(int run, int row);
  }

  private static final int OVERHEAD_BYTES = 250;
  private static final int RUN_BYTES = 16;

  private final LeadKey[] leads;
  private final long[] numbers;
  private final int[] starts;
  private final @Nullable Object[][] columns;
  private final PackedShapes shapes;

  /** The memory of the values that no other block shares. */
  private final long valueBytes;

  private final long bytes;

  private RowBlock(Filler filler) {
    leads = filler.leads.toArray(LeadKey[]::new);
    numbers = new long[leads.length];
    Arrays.setAll(numbers, run -> leads[run].number());
    starts = Arrays.copyOf(filler.starts, leads.length + 1);
    starts[leads.length] = filler.size;
    columns = filler.columns;
    shapes = filler.shapes.pack();
    valueBytes = filler.valueBytes;
    bytes =
        OVERHEAD_BYTES
            + (long) RUN_BYTES * leads.length
            + 4L * size() * columns.length
            + shapes.bytes()
            + valueBytes;
  }

  static RowBlock of(List<TileRow> rows, TileLayout layout, SharedValues shared) {
    rows.sort(Comparator.comparing(TileRow::lead));
    Filler filler = new Filler(rows.size(), layout.restWidth());
    long before = shared.unsharedBytes();
    for (TileRow row : rows) {
      filler.startRun(row.lead());
      for (int column = 0; column < layout.restWidth(); column++) {
        filler.columns[column][filler.size] =
            shared.share(column, layout.rest(row.fields(), column));
      }
      filler.shapes.add(row.region(), row.cap());
      filler.size++;
    }
    filler.valueBytes = shared.unsharedBytes() - before;
    return new RowBlock(filler);
  }

  public int size() {
    return starts[leads.length];
  }

  public LeadKey lead(int run) {
    return leads[run];
  }

  public long number(int run) {
    return numbers[run];
  }

  /** Returns the first row of a run, which is also the end of the run before. */
  public int start(int run) {
    return starts[run];
  }

  /** Returns a value of one of {@link TileLayout#restColumns}. */
  public @Nullable Object value(int column, int row) {
    return columns[column][row];
  }

  public PackedShapes shapes() {
    return shapes;
  }

  /**
   * Visits each stretch of runs whose numbers are among some keys, and returns false if stopped.
   */
  public boolean forRuns(KeyRanges keys, KeyRanges.StretchVisitor visitor) {
    return keys.forEachStretch(numbers, visitor);
  }

  int runs() {
    return leads.length;
  }

  long bytes() {
    return bytes;
  }

  RowBlock mergedWith(RowBlock other) {
    Filler filler = new Filler(size() + other.size(), columns.length);
    for (int own = 0, others = 0; own < runs() || others < other.runs(); ) {
      if (others == other.runs()
          || (own < runs() && leads[own].compareTo(other.leads[others]) <= 0)) {
        filler.copy(this, own, starts[own], starts[++own]);
      } else {
        filler.copy(other, others, other.starts[others], other.starts[++others]);
      }
    }
    filler.valueBytes = valueBytes + other.valueBytes;
    return new RowBlock(filler);
  }

  /**
   * Returns this block without the rows that fail a test, which only those of some keys are given.
   */
  RowBlock filtered(KeyRanges keys, RowTest test) {
    BitSet dropped = new BitSet();
    forRuns(
        keys,
        (from, to) -> {
          for (int run = from; run < to; run++) {
            for (int row = starts[run]; row < starts[run + 1]; row++) {
              dropped.set(row, !test.keeps(run, row));
            }
          }
          return true;
        });
    if (dropped.isEmpty()) {
      return this;
    }
    Filler filler = new Filler(size() - dropped.cardinality(), columns.length);
    for (int run = 0; run < runs(); run++) {
      for (int row = dropped.nextClearBit(starts[run]);
          row < starts[run + 1];
          row = dropped.nextClearBit(row + 1)) {
        filler.copy(this, run, row, row + 1);
      }
    }
    filler.valueBytes = valueBytes * filler.size / size();
    return new RowBlock(filler);
  }

  /** The arrays of a block that is being made. */
  private static final class Filler {
    final List<LeadKey> leads = new ArrayList<>();
    final int[] starts;
    final @Nullable Object[][] columns;
    final PackedShapes.Packer shapes;
    int size;
    long valueBytes;

    Filler(int rows, int width) {
      starts = new int[rows + 1];
      columns = new Object[width][rows];
      shapes = new PackedShapes.Packer(rows);
    }

    void startRun(LeadKey lead) {
      if (leads.isEmpty() || !Objects.equals(leads.get(leads.size() - 1), lead)) {
        starts[leads.size()] = size;
        leads.add(lead);
      }
    }

    void copy(RowBlock source, int run, int from, int to) {
      startRun(source.leads[run]);
      for (int column = 0; column < columns.length; column++) {
        System.arraycopy(source.columns[column], from, columns[column], size, to - from);
      }
      shapes.add(source.shapes, from, to);
      size += to - from;
    }
  }
}

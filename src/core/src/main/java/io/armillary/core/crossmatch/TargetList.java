package io.armillary.core.crossmatch;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.core.table.ValueBudget;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A list of targets that is short enough for one query. */
public record TargetList(ListReading reading, List<ListedTarget> targets) {
  /** The most heap that the names and kept cells of one list may take. */
  private static final long MAX_BYTES = 96 << 20;

  private static final int BYTES_OF_EMPTY_CELL = 64;

  /** What a target takes while it is matched, beside its name and kept cells. */
  private static final int BYTES_OF_TARGET = 512;

  /** These count the rows that have no position too, and the columns that are not kept. */
  private static final int MAX_ROWS = 1_000_000;

  private static final int MAX_VALUES = 100_000_000;

  /** Reads a whole list, and fails as {@link TargetReader} does. */
  public static TargetList read(TextSource source, ColumnChoices choices, Consumer<String> notices)
      throws IOException {
    List<ListedTarget> targets = new ArrayList<>();
    long bytes = 0;
    ValueBudget budget =
        new ValueBudget(
            MAX_VALUES,
            MAX_VALUES / MAX_ROWS,
            "Cannot read a list of more than "
                + MAX_ROWS
                + " rows or "
                + MAX_VALUES
                + " values. Send fewer rows or columns.");
    try (TargetReader reader = TargetReader.open(source, choices, notices, budget)) {
      for (ListedTarget target = reader.next(); target != null; target = reader.next()) {
        if (targets.size() == Query.MAX_LIST_SIZE) {
          throw new LimitExceededException(
              "Cannot match more than "
                  + Query.MAX_LIST_SIZE
                  + " positions in one request. The command armillary query sends a longer list in batches.");
        }
        bytes += weight(target);
        if (bytes > MAX_BYTES) {
          throw new LimitExceededException(
              "Cannot hold more than "
                  + (MAX_BYTES >> 20)
                  + " MiB of a list's names and kept columns. Keep fewer columns, or send fewer rows at a time.");
        }
        targets.add(target);
      }
      return new TargetList(reader.reading(), targets);
    }
  }

  /** Returns about how many bytes of heap a target's name and kept cells take. */
  public static long weight(ListedTarget target) {
    long bytes = 2L * target.position().name().length();
    for (Object cell : target.kept()) {
      bytes +=
          BYTES_OF_EMPTY_CELL
              + (cell instanceof double[] numbers
                  ? 8L * numbers.length
                  : cell == null || cell instanceof Number ? 0 : 2L * cell.toString().length());
    }
    return bytes;
  }

  /** Returns about how many bytes of heap it takes while it is matched. */
  public long heapBytes() {
    return targets.stream().mapToLong(target -> BYTES_OF_TARGET + weight(target)).sum();
  }

  public List<Position> positions() {
    return targets.stream().map(ListedTarget::position).toList();
  }
}

package io.armillary.core.crossmatch;

import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Position;
import io.armillary.core.table.CellType;
import io.armillary.core.table.InputColumn;
import io.armillary.core.table.InputRow;
import io.armillary.core.table.InputTable;
import io.armillary.core.table.InputTables;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The targets of a list, one at a time, so that it may be of any length. A fault of the list is an
 * {@link InvalidQueryException} that names its line, or {@link UnclearColumns}.
 */
public final class TargetReader implements Closeable {
  private static final int SKIPPED_NAMED = 3;

  private final InputTable table;
  private final Consumer<String> notices;
  private final TargetColumns columns;
  private final Targets targets;
  private final List<String> firstSkipped = new ArrayList<>();
  private final @Nullable CellType[] keptTypes;
  private @Nullable InputRow ahead;
  private long rows;
  private long skipped;
  private long commented;
  private long firstCommented;
  private boolean ended;

  private TargetReader(InputTable table, ColumnChoices choices, Consumer<String> notices)
      throws IOException {
    this.table = table;
    this.notices = notices;
    table.notices().forEach(notices);
    ahead = nextRow();
    // An empty JSON list has no columns, and nothing is wrong with it.
    List<InputColumn> given =
        table.columns().isEmpty() && ahead == null
            ? List.of(InputColumn.of("ra"), InputColumn.of("dec"))
            : table.columns();
    columns =
        new TargetColumns(
            given,
            table.hasHeader() ? null : ahead,
            table.format().equals("JSON"),
            choices,
            notices);
    targets = new Targets(columns, choices, notices);
    keptTypes = new CellType[columns.kept.size()];
  }

  /** Opens a list in any format. It has all its notices once its last target has been read. */
  public static TargetReader open(
      TextSource source, ColumnChoices choices, Consumer<String> notices) throws IOException {
    return open(source, choices, notices, row -> {});
  }

  /** Opens a list, and shows a meter every row, whether or not it has a position. */
  static TargetReader open(
      TextSource source, ColumnChoices choices, Consumer<String> notices, Consumer<InputRow> meter)
      throws IOException {
    try {
      InputTable table = InputTables.open(source, TargetColumns.known(choices)).meteredBy(meter);
      try {
        return new TargetReader(table, choices, notices);
      } catch (IOException | RuntimeException e) {
        table.close();
        throw e;
      }
    } catch (UnclearColumns e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
  }

  /** Returns the next target, or null at the end. */
  public @Nullable ListedTarget next() throws IOException {
    try {
      for (InputRow row = ahead; row != null; row = ahead) {
        ListedTarget target = target(row);
        ahead = nextRow();
        if (target != null) {
          return target;
        }
      }
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
    if (!ended) {
      ended = true;
      finish();
    }
    return null;
  }

  /** Returns how the list has been read so far. */
  public ListReading reading() {
    List<InputColumn> kept = new ArrayList<>();
    for (ListColumn column : columns.kept) {
      CellType type =
          column.input().type() == null ? keptTypes[kept.size()] : column.input().type();
      kept.add(
          column.input().withName(column.name()).withType(type == null ? CellType.STRING : type));
    }
    return new ListReading(
        table.format(),
        ListColumn.of(table.columns()).stream()
            .map(column -> column.input().withName(column.name()))
            .toList(),
        columns.chosen(),
        kept,
        columns.place.isGalactic(),
        rows - skipped,
        skipped);
  }

  @Override
  public void close() throws IOException {
    table.close();
  }

  private @Nullable ListedTarget target(InputRow row) {
    long number = ++rows;
    Position position;
    try {
      position = targets.read(row, number);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "position " + number + row.place() + ": " + e.getMessage(), e);
    }
    if (position == null) {
      if (skipped++ < SKIPPED_NAMED) {
        String name = targets.name(row, number);
        firstSkipped.add(
            (name.equals(Long.toString(number)) ? "row " + number : Words.show(name))
                + (row.line() == 0 && !name.equals(Long.toString(number))
                    ? " (row " + number + ")"
                    : row.place()));
      }
      return null;
    }
    @Nullable Object[] kept = new Object[keptTypes.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = row.cells().get(columns.kept.get(i).index());
      keptTypes[i] = CellType.widen(keptTypes[i], kept[i]);
    }
    return new ListedTarget(position, Arrays.asList(kept));
  }

  private @Nullable InputRow nextRow() throws IOException {
    InputRow row = table.next();
    while (row != null && row.commentedOut()) {
      firstCommented = commented++ == 0 ? row.line() : firstCommented;
      row = table.next();
    }
    return row;
  }

  private void finish() {
    targets.finish();
    if (skipped > 0) {
      notices.accept(
          "Skipped "
              + skipped
              + (skipped == 1 ? " row" : " rows")
              + " with no position: "
              + String.join(", ", firstSkipped)
              + (skipped > SKIPPED_NAMED ? " and more." : "."));
    }
    if (commented > 0) {
      notices.accept(
          "Left out "
              + commented
              + (commented == 1
                  ? " row that is commented out, at line "
                  : " rows that are commented out, the first at line ")
              + firstCommented
              + ". Put a name that starts with # in quotes.");
    }
  }

  private static InvalidQueryException refusal(IllegalArgumentException cause) {
    return new InvalidQueryException(Messages.cannot("read the positions", cause));
  }
}

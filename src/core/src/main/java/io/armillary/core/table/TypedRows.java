package io.armillary.core.table;

import static java.util.Objects.requireNonNull;

import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a table, with each cell converted to its column's type. */
final class TypedRows implements InputRows {
  private final InputTable table;
  private final List<InputColumn> columns;
  private long number;

  private TypedRows(InputTable table, List<InputColumn> columns) {
    this.table = table;
    this.columns = columns;
  }

  static InputTable open(TextSource source, Consumer<InputRow> meter) throws IOException {
    List<InputColumn> columns = typedColumns(source, meter);
    InputTable table = InputTables.open(source, KnownColumns.NONE);
    return new InputTable(
            table.format(), columns, table.headerLine(), new TypedRows(table, columns))
        .noting(table.notices());
  }

  @Override
  public @Nullable InputRow next() throws IOException {
    InputRow row = nextInUse(table);
    if (row == null) {
      return null;
    }
    number++;
    @Nullable Object[] cells = new Object[columns.size()];
    try {
      for (int i = 0; i < cells.length; i++) {
        cells[i] =
            requireNonNull(columns.get(i).type())
                .convert(columns.get(i).name(), row.cells().get(i));
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("row " + number + row.place() + ": " + e.getMessage(), e);
    }
    return InputRow.of(row.line(), cells);
  }

  @Override
  public void close() throws IOException {
    table.close();
  }

  private static List<InputColumn> typedColumns(TextSource source, Consumer<InputRow> meter)
      throws IOException {
    try (InputTable table = InputTables.open(source, KnownColumns.NONE).meteredBy(meter)) {
      List<InputColumn> given = table.columns();
      @Nullable CellType[] types = new CellType[given.size()];
      int[] untyped =
          IntStream.range(0, types.length).filter(i -> given.get(i).type() == null).toArray();
      for (InputRow row = untyped.length == 0 ? null : nextInUse(table);
          row != null;
          row = nextInUse(table)) {
        for (int i : untyped) {
          types[i] = CellType.widen(types[i], row.cells().get(i));
        }
      }
      List<InputColumn> columns = new ArrayList<>();
      Set<String> names = new HashSet<>();
      for (InputColumn column : given) {
        int index = columns.size();
        String name = column.name().isEmpty() ? InputColumn.numbered(index) : column.name();
        while (!names.add(name)) {
          name += "_" + (index + 1);
        }
        CellType type = column.type() == null ? types[index] : column.type();
        columns.add(column.withName(name).withType(type == null ? CellType.STRING : type));
      }
      return columns;
    }
  }

  private static @Nullable InputRow nextInUse(InputTable table) throws IOException {
    InputRow row = table.next();
    while (row != null && row.commentedOut()) {
      row = table.next();
    }
    return row;
  }
}

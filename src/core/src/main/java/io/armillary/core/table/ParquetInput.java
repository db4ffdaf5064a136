package io.armillary.core.table;

import com.google.common.io.ByteSource;
import io.armillary.core.parquet.ParquetTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, with the units that astropy or STILTS put in its metadata. */
final class ParquetInput implements InputRows {
  /** pandas saves an index with no name as a column with such a name. */
  private static final Pattern INDEX = Pattern.compile("__index_level_\\d+__");

  private static final double LARGEST_EXACT = 1L << 53;
  private static final Map<Class<?>, CellType> TYPES =
      Map.of(
          Long.class,
          CellType.LONG,
          Double.class,
          CellType.DOUBLE,
          Boolean.class,
          CellType.BOOLEAN,
          String.class,
          CellType.STRING);

  private final ParquetTable table;
  private final boolean byPandas;

  private ParquetInput(ParquetTable table) {
    this.table = table;
    this.byPandas = table.metadata().containsKey("pandas");
  }

  static InputTable open(ByteSource file) throws IOException {
    return of(ParquetTable.open(file));
  }

  static InputTable of(ParquetTable table) {
    Map<String, InputColumn> described = new HashMap<>();
    String yaml = table.metadata().get("table_meta_yaml");
    String xml = table.metadata().get("IVOA.VOTable-Parquet.content");
    if (yaml != null) {
      new AstropyHeader(yaml).columns().forEach(column -> described.put(column.name(), column));
    } else if (xml != null) {
      VoTableInput.columns(xml).forEach(column -> described.put(column.name(), column));
    }
    List<String> names = table.columns();
    List<Class<?>> classes = table.valueClasses();
    List<InputColumn> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      InputColumn column = InputColumn.of(names.get(i), TYPES.get(classes.get(i)), "", "");
      if (INDEX.matcher(column.name()).matches()) {
        column = (column.type() == CellType.STRING ? column.asLabels() : column).withName("");
      }
      columns.add(column.describedBy(described.getOrDefault(column.name(), column)));
    }
    return new InputTable("Parquet", columns, 0, new ParquetInput(table));
  }

  @Override
  public @Nullable InputRow next() {
    @Nullable Object[] row = table.next();
    if (row == null) {
      return null;
    }
    for (int i = 0; byPandas && i < row.length; i++) {
      row[i] = narrowed(row[i]);
    }
    return InputRow.of(0, row);
  }

  /** pandas turns a column of integers that has a null into floats. A float field takes either. */
  private static @Nullable Object narrowed(@Nullable Object value) {
    return (value instanceof Double number
            && Math.abs(number) < LARGEST_EXACT
            && number.equals((double) number.longValue()))
        ? (Object) number.longValue()
        : value;
  }
}

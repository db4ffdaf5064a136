package io.armillary.core.text;

import com.google.common.collect.Maps;
import io.armillary.core.parquet.ParquetTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file. They are on no line. */
public final class ParquetEntryReader implements EntryReader {
  /** pandas saves an index with no name as a column with such a name. */
  private static final Pattern INDEX = Pattern.compile("__index_level_\\d+__");

  private static final double LARGEST_EXACT = 1L << 53;

  private final ParquetTable table;
  private final List<String> names = new ArrayList<>();
  private final boolean byPandas;

  /** Takes a table, and what gives the name that a heading stands for, or null if it knows none. */
  public ParquetEntryReader(ParquetTable table, Function<String, @Nullable String> column) {
    this.table = table;
    this.byPandas = table.metadata().containsKey("pandas");
    for (String heading : table.columns()) {
      String name =
          INDEX.matcher(heading).matches()
              ? ""
              : Objects.requireNonNullElse(column.apply(heading), heading);
      if (!name.isEmpty() && names.contains(name)) {
        throw new IllegalArgumentException("two columns stand for " + name);
      }
      names.add(name);
    }
  }

  @Override
  public @Nullable FileEntry next() {
    @Nullable Object[] row = table.next();
    if (row == null) {
      return null;
    }
    Map<String, @Nullable Object> fields = Maps.newLinkedHashMapWithExpectedSize(row.length);
    for (int i = 0; i < row.length; i++) {
      if (!names.get(i).isEmpty()) {
        fields.put(names.get(i), byPandas ? narrowed(row[i]) : row[i]);
      }
    }
    return new FileEntry(0, fields);
  }

  @Override
  public void close() {}

  /** pandas turns a column of integers that has a null into floats. A float field takes either. */
  private static @Nullable Object narrowed(@Nullable Object value) {
    return (value instanceof Double number
            && Math.abs(number) < LARGEST_EXACT
            && number.equals((double) number.longValue()))
        ? (Object) number.longValue()
        : value;
  }
}

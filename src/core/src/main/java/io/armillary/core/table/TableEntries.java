package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Maps;
import io.armillary.core.parquet.ParquetTable;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.JsonEntryReader;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a table as entries, for readers that know their fields by name. */
public final class TableEntries implements EntryReader {
  private static final Pattern SEPARATORS = Pattern.compile("[\\s.\u00A0-]+");

  private final InputTable table;
  private final List<String> names = new ArrayList<>();
  private final Map<String, String> units = new HashMap<>();

  /** Takes a table, and what gives the name that a heading stands for, or null if it knows none. */
  private TableEntries(InputTable table, Function<String, @Nullable String> column) {
    this.table = table;
    String place = table.headerLine() > 0 ? "line " + table.headerLine() + ": " : "";
    Set<String> taken = new HashSet<>();
    for (InputColumn given : table.columns()) {
      String name = Objects.requireNonNullElse(column.apply(plain(given.name())), given.name());
      if (!name.isEmpty() && !taken.add(name)) {
        throw new IllegalArgumentException(place + "two columns stand for " + name);
      }
      names.add(name);
      if (!given.unit().isEmpty()) {
        units.put(name, given.unit());
      }
    }
  }

  /**
   * Opens a table of any format, or a list of JSON objects.
   *
   * @param column gives the name that a heading stands for, or null if it knows none
   */
  public static EntryReader open(
      TextSource source, Function<String, @Nullable String> column, Consumer<String> notices)
      throws IOException {
    if (InputTables.isJsonObjects(source)) {
      return JsonEntryReader.open(source);
    }
    KnownColumns known =
        columns ->
            (int)
                columns.stream()
                    .map(given -> column.apply(plain(given.name())))
                    .filter(Objects::nonNull)
                    .distinct()
                    .count();
    InputTable table = InputTables.open(source, known);
    try {
      if (table.headerLine() != 0 && known.score(table.columns()) == 0) {
        throw LayoutSearch.noHeader();
      }
      table.notices().forEach(notices);
      return new TableEntries(table, column);
    } catch (IllegalArgumentException e) {
      table.close();
      throw e;
    }
  }

  /** Returns the rows of a Parquet file whose footer has been read. */
  public static EntryReader of(ParquetTable table, Function<String, @Nullable String> column) {
    return new TableEntries(ParquetInput.of(table), column);
  }

  @Override
  public @Nullable FileEntry next() throws IOException {
    InputRow row = table.next();
    if (row == null) {
      return null;
    }
    Map<String, @Nullable Object> fields = Maps.newLinkedHashMapWithExpectedSize(names.size());
    for (int i = 0; i < names.size(); i++) {
      Object cell = row.cells().get(i);
      if (!names.get(i).isEmpty()) {
        fields.put(names.get(i), cell);
      } else if (i > 0 && table.headerLine() > 0 && cell != null && !cell.toString().isBlank()) {
        // In text, only the first column can be an index.
        throw new IllegalArgumentException(
            "line " + row.line() + ": column " + (i + 1) + " has a value and no heading");
      }
    }
    return new FileEntry(row.line(), fields, units);
  }

  @Override
  public void close() throws IOException {
    table.close();
  }

  /** Returns a heading in lower case, with underscores for its spaces. */
  private static String plain(String heading) {
    return SEPARATORS
        .matcher(CharMatcher.whitespace().trimFrom(heading).toLowerCase(Locale.ROOT))
        .replaceAll("_");
  }
}

package io.armillary.core.table;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Streams;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Json;
import io.armillary.core.text.JsonEntryReader;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tables in JSON. A list of objects is streamed. The layouts of pandas, TAP services and archives
 * are one document each, which is read whole.
 */
final class JsonTables {
  private static final String FORMAT = "JSON";
  private static final Pattern NESTED_LIST =
      Pattern.compile("\\s*+\\[\\s*+(\\[|\\{\\s*+\"TableName\")");
  private static final List<String> ROW_MEMBERS =
      List.of("data", "Rows", "rows", "results", "targets", "positions");
  private static final List<String> COLUMN_MEMBERS =
      List.of("columns", "metadata", "info", "fields");

  private JsonTables() {}

  /** Returns the document, unless the file is a list of objects that are its rows. */
  static @Nullable ParsedValue document(TextSource source) throws IOException {
    String head = source.head(256);
    if (NESTED_LIST.matcher(head).lookingAt()) {
      ParsedValue list = Json.read(source);
      return list.items().get(0).value() instanceof Map ? list.items().get(0) : list;
    }
    if (!head.stripLeading().startsWith("{") || JsonEntryReader.isAnswer(head)) {
      return null;
    }
    try (EntryReader entries = JsonEntryReader.open(source)) {
      Map<String, @Nullable Object> first = requireNonNull(entries.next()).fields();
      boolean table =
          ROW_MEMBERS.stream().anyMatch(name -> first.get(name) instanceof List)
              || first.values().stream().allMatch(Map.class::isInstance)
              || first.values().stream().allMatch(List.class::isInstance);
      return table && !first.isEmpty() && entries.next() == null
          ? new ParsedValue("", first)
          : null;
    }
  }

  static InputTable open(TextSource source, KnownColumns known) throws IOException {
    ParsedValue document = document(source);
    if (document == null) {
      return objects(source);
    }
    if (document.value() instanceof List) {
      return rows(document.items(), List.of());
    }
    for (String member : ROW_MEMBERS) {
      if (document.get(member).value() instanceof List) {
        List<ParsedValue> rows = document.get(member).items();
        return hasLabels(document) ? labelled(document, rows) : rows(rows, described(document));
      }
    }
    Map<String, ParsedValue> outer = document.members();
    if (outer.values().iterator().next().value() instanceof List) {
      return columns(outer);
    }
    return nested(outer, known);
  }

  private static InputTable objects(TextSource source) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    try (EntryReader entries = JsonEntryReader.open(source)) {
      for (FileEntry entry = entries.next(); entry != null; entry = entries.next()) {
        names.addAll(entry.fields().keySet());
        InputTable.checkWidth(names.size());
      }
    }
    EntryReader entries = JsonEntryReader.open(source);
    return new InputTable(
        FORMAT,
        names.stream().map(InputColumn::of).toList(),
        0,
        new InputRows() {
          @Override
          public @Nullable InputRow next() throws IOException {
            FileEntry entry = entries.next();
            return entry == null
                ? null
                : InputRow.of(entry.line(), names.stream().map(entry.fields()::get).toArray());
          }

          @Override
          public void close() throws IOException {
            entries.close();
          }
        });
  }

  /** Returns the columns that a document lists, as names or as objects. */
  private static List<InputColumn> described(ParsedValue document) {
    return COLUMN_MEMBERS.stream()
        .map(document::get)
        .filter(list -> list.value() instanceof List)
        .limit(1)
        .flatMap(list -> list.items().stream())
        .map(
            column ->
                column.value() instanceof Map
                    ? new InputColumn(
                        column.get("name").string(),
                        null,
                        column.get("unit").string(""),
                        column.get("ucd").string(""),
                        column.get("xtype").string(""),
                        column.get("description").string(""),
                        "")
                    : InputColumn.of(String.valueOf(column.value())))
        .toList();
  }

  /** Returns whether a document is in pandas's split layout, with an index of names. */
  private static boolean hasLabels(ParsedValue document) {
    return document.get("index").value() instanceof List<?> index
        && document.get("data").value() instanceof List<?> rows
        && index.size() == rows.size()
        && index.stream().anyMatch(String.class::isInstance);
  }

  private static InputTable labelled(ParsedValue document, List<ParsedValue> rows) {
    return table(
        Stream.concat(Stream.of(InputColumn.of("").asLabels()), described(document).stream())
            .toList(),
        0,
        Streams.zip(
            document.get("index").items().stream(),
            rows.stream(),
            (label, row) -> Stream.concat(Stream.of(label), row.items().stream()).toList()));
  }

  /** Reads rows that are objects, or lists with a cell for each column. */
  private static InputTable rows(List<ParsedValue> rows, List<InputColumn> described) {
    if (!rows.isEmpty() && rows.get(0).value() instanceof Map) {
      Map<String, InputColumn> columns = new LinkedHashMap<>();
      rows.forEach(
          row ->
              row.members()
                  .keySet()
                  .forEach(name -> columns.computeIfAbsent(name, InputColumn::of)));
      described.forEach(column -> columns.replace(column.name(), column));
      return table(
          List.copyOf(columns.values()),
          0,
          rows.stream().map(row -> columns.keySet().stream().map(row::get).toList()));
    }
    if (!described.isEmpty() || rows.isEmpty()) {
      return table(described, 0, rows.stream().map(ParsedValue::items));
    }
    List<ParsedValue> first = rows.get(0).items();
    if (rows.size() > 1
        && first.stream()
            .allMatch(cell -> cell.value() instanceof String text && !CellText.isNumeric(text))) {
      return table(
          first.stream().map(cell -> InputColumn.of(cell.string())).toList(),
          0,
          rows.stream().skip(1).map(ParsedValue::items));
    }
    return table(
        IntStream.range(0, first.size())
            .mapToObj(i -> InputColumn.of(InputColumn.numbered(i)))
            .toList(),
        InputTable.NO_HEADER,
        rows.stream().map(ParsedValue::items));
  }

  /** Reads a list of cells for each column. */
  private static InputTable columns(Map<String, ParsedValue> lists) {
    List<List<ParsedValue>> cells = lists.values().stream().map(ParsedValue::items).toList();
    if (cells.stream().map(List::size).distinct().count() > 1) {
      throw new IllegalArgumentException("the lists of its columns differ in length");
    }
    return table(
        lists.keySet().stream().map(InputColumn::of).toList(),
        0,
        IntStream.range(0, cells.get(0).size())
            .mapToObj(i -> cells.stream().map(column -> column.get(i)).toList()));
  }

  /**
   * Reads cells by column and then by index, as pandas writes by default, or the other way round.
   */
  private static InputTable nested(Map<String, ParsedValue> outer, KnownColumns known) {
    List<String> outerKeys = List.copyOf(outer.keySet());
    List<String> innerKeys =
        outer.values().stream()
            .flatMap(node -> node.members().keySet().stream())
            .distinct()
            .toList();
    boolean byRow =
        isNumbering(outerKeys) != isNumbering(innerKeys)
            ? isNumbering(outerKeys)
            : score(known, innerKeys) > score(known, outerKeys);
    List<String> names = byRow ? innerKeys : outerKeys;
    List<String> index = byRow ? outerKeys : innerKeys;
    boolean labelled = !isNumbering(index);
    List<InputColumn> columns =
        Stream.concat(
                Stream.of(InputColumn.of("").asLabels()).filter(labels -> labelled),
                names.stream().map(InputColumn::of))
            .toList();
    return table(
        columns,
        0,
        index.stream()
            .map(
                label ->
                    Stream.concat(
                            Stream.of(new ParsedValue("", label)).filter(cell -> labelled),
                            names.stream()
                                .map(
                                    name ->
                                        requireNonNull(outer.get(byRow ? label : name))
                                            .get(byRow ? name : label)))
                        .toList()));
  }

  private static int score(KnownColumns known, List<String> keys) {
    return keys.size() > InputTable.MAX_COLUMNS ? -1 : known.scoreHeadings(keys);
  }

  private static boolean isNumbering(List<String> keys) {
    return keys.stream().allMatch(CharMatcher.inRange('0', '9')::matchesAllOf);
  }

  private static InputTable table(
      List<InputColumn> columns, long headerLine, Stream<List<ParsedValue>> rows) {
    InputTable.checkWidth(columns.size());
    Iterator<List<ParsedValue>> rest = rows.iterator();
    AtomicLong number = new AtomicLong();
    return new InputTable(
        FORMAT,
        columns,
        headerLine,
        () -> {
          if (!rest.hasNext()) {
            return null;
          }
          List<ParsedValue> cells = rest.next();
          number.incrementAndGet();
          if (cells.size() != columns.size()) {
            throw new IllegalArgumentException(
                "row "
                    + number
                    + " has "
                    + cells.size()
                    + " cells, and the table has "
                    + columns.size()
                    + " columns");
          }
          return InputRow.of(0, cells.stream().map(ParsedValue::value).toArray());
        });
  }
}

package io.armillary.core.text;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads a table. Its delimiter and header line are those that give the most known headings. */
final class DelimitedEntryReader implements EntryReader {
  private static final int MAX_TITLE_LINES = 50;

  private record Layout(int line, char delimiter, List<String> headings, long known) {}

  private final ValueLimitReader reader;
  private final CSVParser parser;
  private final Iterator<CSVRecord> rows;
  private final Layout layout;
  private final List<String> names;

  private DelimitedEntryReader(TextSource source, Layout layout, List<String> names)
      throws IOException {
    BufferedReader lines = new BufferedReader(source.open());
    for (int i = 0; i <= layout.line(); i++) {
      lines.readLine();
    }
    this.reader = new ValueLimitReader(lines);
    this.parser = CSVParser.parse(reader, format(layout.delimiter()));
    this.rows = parser.iterator();
    this.layout = layout;
    this.names = names;
  }

  static EntryReader open(TextSource source, String head, Function<String, @Nullable String> column)
      throws IOException {
    List<String> lines = head.lines().limit(MAX_TITLE_LINES).toList();
    Layout best = new Layout(0, ',', List.of(), 0);
    for (int line = 0; line < lines.size(); line++) {
      for (char delimiter : new char[] {',', ';', '\t', '|'}) {
        List<String> headings = split(lines.get(line), delimiter);
        long known =
            headings.stream()
                .map(heading -> column.apply(plain(heading)))
                .filter(Objects::nonNull)
                .distinct()
                .count();
        if (known > best.known()) {
          best = new Layout(line, delimiter, headings, known);
        }
      }
    }
    if (best.known() == 0) {
      throw new IllegalArgumentException(
          "line 1: it is not JSON, and no line near the top is a header that names known columns");
    }
    List<String> names = new ArrayList<>();
    for (String heading : best.headings()) {
      String name = Objects.requireNonNullElse(column.apply(plain(heading)), heading.strip());
      if (!name.isEmpty() && names.contains(name)) {
        throw new IllegalArgumentException(
            "line " + (best.line() + 1) + ": two columns stand for " + name);
      }
      names.add(name);
    }
    return new DelimitedEntryReader(source, best, names);
  }

  @Override
  public @Nullable FileEntry next() {
    while (true) {
      long line = layout.line() + parser.getCurrentLineNumber() + 2;
      reader.startValue();
      try {
        if (!rows.hasNext()) {
          return null;
        }
        CSVRecord row = rows.next();
        if (!row.stream().allMatch(String::isBlank)) {
          return new FileEntry(line, fields(row));
        }
      } catch (UncheckedIOException e) {
        throw e.getCause() instanceof CSVException
            ? new IllegalArgumentException(
                "line " + line + ": a quote is left open, or text follows a closing quote", e)
            : TextSource.failure(requireNonNull(e.getCause()));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("line " + line + ": " + e.getMessage(), e);
      }
    }
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  private Map<String, @Nullable Object> fields(CSVRecord row) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < Math.max(row.size(), names.size()); i++) {
      String name = i < names.size() ? names.get(i) : "";
      if (name.isEmpty() ? i < row.size() && !row.get(i).isBlank() : i >= row.size()) {
        throw new IllegalArgumentException(
            "the row's "
                + row.size()
                + " cells do not match the header's "
                + names.stream().filter(n -> !n.isEmpty()).count()
                + " columns");
      }
      if (!name.isEmpty()) {
        fields.put(
            name,
            row.get(i).isEmpty()
                ? null
                : new UntypedText(
                    SpreadsheetText.unguard(row.get(i)), Notation.ofTable(layout.delimiter())));
      }
    }
    return fields;
  }

  /** Returns a heading in lower case, with underscores for its spaces and no comment mark. */
  private static String plain(String heading) {
    return heading
        .replace('\u00A0', ' ')
        .replaceFirst("^#", "")
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s.-]+", "_");
  }

  private static List<String> split(String line, char delimiter) {
    try (CSVParser cells = CSVParser.parse(line, format(delimiter))) {
      return cells.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException notHeader) {
      return List.of();
    }
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .setIgnoreEmptyLines(false)
        .get();
  }
}

package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.io.CharSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * IPAC's tables: keywords, then up to four lines between bars for names, types, units and nulls.
 */
final class IpacHeader {
  private static final Pattern EQUINOX =
      Pattern.compile("(?i)\\\\(?:equinox|coordsys|radecsys) *= *['\"]?([\\w. ]+)");
  private static final int HEADER_LINES = 4;

  private IpacHeader() {}

  /** Other tables start with bars too, but have them in their rows as well. */
  static boolean recognizes(String head) {
    List<String> lines =
        head.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("\\") && !line.startsWith("#"))
            .toList();
    int barred = (int) lines.stream().takeWhile(line -> line.startsWith("|")).count();
    if (barred == lines.size()) {
      return head.stripLeading().startsWith("\\") && barred <= HEADER_LINES;
    }
    return barred > 0
        && barred <= HEADER_LINES
        && !TextLayout.isRule(lines.get(barred))
        && lines.subList(0, barred).stream()
            .noneMatch(line -> line.contains("--") && TextLayout.isRule(line));
  }

  static InputTable open(CharSource text) throws IOException {
    List<String> header = new ArrayList<>();
    String frame = "";
    long last = 0;
    try (TextLines lines = new TextLines(text)) {
      for (String line = lines.next();
          line != null && header.size() < HEADER_LINES;
          line = lines.next()) {
        Matcher equinox = EQUINOX.matcher(line);
        if (line.startsWith("|")) {
          header.add(line.stripTrailing());
          last = lines.number();
        } else if (equinox.lookingAt()) {
          frame = equinox.group(1).strip();
        } else if (!header.isEmpty() && !line.isBlank()) {
          break;
        }
      }
    }
    if (header.isEmpty()) {
      throw new IllegalArgumentException(
          "it starts as an IPAC table does, but has no line of names between bars");
    }
    String names = header.get(0);
    List<List<String>> cells =
        header.stream().map(line -> Splitter.on('|').trimResults().splitToList(line)).toList();
    List<InputColumn> columns = new ArrayList<>();
    List<FixedWidthRows.ColumnSpan> spans = new ArrayList<>();
    InputTable.checkWidth(CharMatcher.is('|').countIn(names));
    for (int from = 0, to = names.indexOf('|', 1);
        to > 0;
        from = to, to = names.indexOf('|', to + 1)) {
      int index = columns.size();

      String name = CharMatcher.anyOf("- ").trimFrom(names.substring(from + 1, to));
      columns.add(
          InputColumn.of(name, type(cell(cells, 1, index)), cell(cells, 2, index), "")
              .withFrame(frame));
      spans.add(
          new FixedWidthRows.ColumnSpan(
              from + 1, to, header.size() < HEADER_LINES ? "null" : cell(cells, 3, index)));
    }
    return new InputTable(
        "IPAC",
        columns,
        last - header.size() + 1,
        new FixedWidthRows(TextLines.after(text, last), spans));
  }

  private static String cell(List<List<String>> header, int line, int index) {
    List<String> cells = line < header.size() ? header.get(line) : List.of();
    return index + 1 < cells.size() ? cells.get(index + 1) : "";
  }

  /** A type may be cut short, down to its first letter. */
  private static @Nullable CellType type(String given) {
    String name = CharMatcher.is('-').trimFrom(given).toLowerCase(Locale.ROOT);
    if (name.isEmpty()) {
      return null;
    }
    return switch (name.charAt(0)) {
      case 'i', 'l' -> CellType.LONG;
      case 'd', 'r', 'f' -> name.startsWith("da") ? CellType.STRING : CellType.DOUBLE;
      default -> CellType.STRING;
    };
  }
}

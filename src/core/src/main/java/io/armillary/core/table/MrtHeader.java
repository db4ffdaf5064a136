package io.armillary.core.table;

import com.google.common.io.CharSource;
import io.armillary.api.dimension.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The machine-readable tables of the AAS journals and the CDS, which describe their bytes first.
 */
final class MrtHeader {
  private static final Pattern TITLE = Pattern.compile("(?im)^Byte-by-byte Description");
  private static final Pattern COLUMN =
      Pattern.compile(
          " {0,8}(\\d{1,5})(?: *- *(\\d{1,5}))? +\\d*([AIFED])\\d+(?:\\.\\d+)? +(\\S+) +(\\S+) *(.*)",
          Pattern.DOTALL);
  private static final Pattern BLANK = Pattern.compile("\\?=(\\S+)");
  private static final Pattern RULE = Pattern.compile("[-=]{20,}+\\s*");

  /** How far below the columns the notes may go on. The rows follow the last rule. */
  private static final int MAX_NOTE_LINES = 2000;

  private MrtHeader() {}

  static boolean recognizes(String head) {
    return TITLE.matcher(head).find();
  }

  static InputTable open(CharSource text) throws IOException {
    List<InputColumn> columns = new ArrayList<>();
    List<FixedWidthRows.ColumnSpan> spans = new ArrayList<>();
    long lastRule = 0;
    try (TextLines lines = new TextLines(text)) {
      boolean described = false;
      long endOfColumns = 0;
      long rule = 0;
      long endOfReadMe = 0;
      long headerChars = 0;
      long rowChars = 0;
      for (String line = lines.next();
          line != null && (endOfColumns == 0 || lines.number() < endOfColumns + MAX_NOTE_LINES);
          line = lines.next()) {
        Matcher parts = COLUMN.matcher(line);
        if (TITLE.matcher(line).lookingAt()) {
          if (described) {
            throw onlyDescription();
          }
          described = true;
        } else if (line.startsWith("(End)")) {
          endOfReadMe = lines.number();
        } else if (RULE.matcher(line).matches()) {
          rule = lines.number();
          endOfColumns = endOfColumns == 0 && !columns.isEmpty() ? lines.number() : endOfColumns;
        } else if (described && endOfColumns == 0 && parts.matches()) {
          FixedWidthRows.ColumnSpan span = span(parts, lines.number());
          columns.add(column(parts));
          spans.add(span);
          headerChars += line.length();
          rowChars += span.to() - span.from();
          InputTable.checkWidth(columns.size());
          InputTable.checkHeader(headerChars);
          // Columns may overlap, so the length of a line does not bound its cells.
          if (rowChars > TextLines.MAX_CHARS) {
            throw new IllegalArgumentException(
                "its columns have more than " + TextLines.MAX_CHARS + " characters in a row");
          }
        } else if (!line.isBlank()) {
          // A rule that closes the file has no rows below it, and so does not count.
          lastRule = rule;
        }
      }
      if (lastRule < endOfReadMe) {
        throw onlyDescription();
      }
      lastRule = Math.max(lastRule, endOfColumns);
    }
    if (columns.isEmpty()) {
      throw new IllegalArgumentException("its byte-by-byte description lists no columns");
    }
    return new InputTable(
        "machine-readable table",
        columns,
        0,
        new FixedWidthRows(TextLines.after(text, lastRule), spans));
  }

  private static InputColumn column(Matcher parts) {
    CellType type =
        switch (parts.group(3)) {
          case "A" -> CellType.STRING;
          case "I" -> CellType.LONG;
          default -> CellType.DOUBLE;
        };
    return InputColumn.of(
        parts.group(5),
        type,
        parts.group(4).matches("-+") ? "" : parts.group(4),
        parts.group(6).strip());
  }

  private static FixedWidthRows.ColumnSpan span(Matcher parts, long line) {
    int first = Integer.parseInt(parts.group(1));
    int last = parts.group(2) == null ? first : Integer.parseInt(parts.group(2));
    if (first < 1 || last < first) {
      throw new IllegalArgumentException(
          "line " + line + ": the bytes of " + Words.show(parts.group(5)) + " are not a range");
    }
    Matcher blank = BLANK.matcher(parts.group(6));
    return new FixedWidthRows.ColumnSpan(first - 1, last, blank.find() ? blank.group(1) : "");
  }

  private static IllegalArgumentException onlyDescription() {
    return new IllegalArgumentException(
        "it is the ReadMe of a catalogue, which describes tables that are in other files; get the table from VizieR as a VOTable, FITS or TSV");
  }
}

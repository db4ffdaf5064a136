package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import io.armillary.core.text.Notation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What parts the cells of a line. Quotes are those of RFC 4180. This works a line at a time, since
 * titles, comments and rules lie among a table's rows and need not be well quoted.
 */
enum Delimiter {
  COMMA(',', "CSV", Notation.COMMA_TABLE),
  SEMICOLON(';', "CSV with semicolons", Notation.SEMICOLON_TABLE),
  TAB('\t', "TSV", Notation.TAB_TABLE),
  BAR('|', "text between bars", Notation.COMMA_TABLE),
  /** Any run of white space. */
  SPACES(' ', "text in columns", Notation.TAB_TABLE);

  /** A quote that does not close where a cell ends. */
  static final class BadQuote extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    BadQuote(String why) {
      super(why);
    }
  }

  private static final String MISQUOTED = "a quote is left open, or text follows a closing quote";

  private final char mark;
  private final String format;
  private final Notation notation;

  Delimiter(char mark, String format, Notation notation) {
    this.mark = mark;
    this.format = format;
    this.notation = notation;
  }

  String format() {
    return format;
  }

  Notation notation() {
    return notation;
  }

  /** Returns the cells of one line, or none if it is not well quoted. */
  List<String> split(String line) {
    try {
      return split(line, null);
    } catch (IOException | BadQuote notCells) {
      return List.of();
    }
  }

  /** Returns the cells that start on a line. A quoted cell may go on in those that follow. */
  List<String> split(String first, @Nullable TextLines following) throws IOException {
    List<String> cells = new ArrayList<>();
    String line = first;
    int room = TextLines.MAX_CHARS;
    for (int at = skipSpace(line, 0);
        this != SPACES || at < line.length();
        at = skipSpace(line, at + 1)) {
      if (line.startsWith("\"", at)) {
        StringBuilder cell = new StringBuilder();
        for (at = appendQuoted(line, at + 1, cell); at < 0; at = appendQuoted(line, 0, cell)) {
          String ending = following == null ? "" : following.ending();
          String next = following == null ? null : following.next();
          if (next == null) {
            throw new BadQuote(MISQUOTED);
          }
          room -= next.length() + ending.length();
          if (room < 0) {
            throw new BadQuote(TextLines.tooLong());
          }
          cell.append(ending);
          line = next;
        }
        at = this == SPACES ? at : skipSpace(line, at);
        if (at < line.length() && !parts(line.charAt(at))) {
          throw new BadQuote(MISQUOTED);
        }
        cells.add(cell.toString());
      } else {
        int start = at;
        while (at < line.length() && !parts(line.charAt(at))) {
          at++;
        }
        cells.add(line.substring(start, at).strip());
      }
      if (at >= line.length()) {
        break;
      }
    }
    return cells;
  }

  /** Returns the place after the closing quote, or -1 if the line has none. */
  private static int appendQuoted(String line, int from, StringBuilder cell) {
    int at = from;
    for (int quote = line.indexOf('"', at); quote >= 0; quote = line.indexOf('"', at)) {
      cell.append(line, at, quote);
      if (!line.startsWith("\"", quote + 1)) {
        return quote + 1;
      }
      cell.append('"');
      at = quote + 2;
    }
    cell.append(line, at, line.length());
    return -1;
  }

  private boolean parts(char character) {
    return this == SPACES ? CharMatcher.whitespace().matches(character) : character == mark;
  }

  private int skipSpace(String line, int from) {
    int at = from;
    while (at < line.length()
        && (this == SPACES
            ? parts(line.charAt(at))
            : line.charAt(at) != mark && Character.isWhitespace(line.charAt(at)))) {
      at++;
    }
    return at;
  }
}

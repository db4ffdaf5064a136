package io.armillary.core.table;

import com.google.common.io.CharSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The first lines of a text, which show how its table is laid out. */
final class TextHead {
  /** A line and its number, from 1. */
  record Line(long number, String text) {
    boolean isComment() {
      return TextLayout.isComment(text);
    }

    boolean isRule() {
      return TextLayout.isRule(text);
    }

    /** Returns whether it may be a title, a header or a row. */
    boolean isContent() {
      return !isComment() && !isRule() && !TextLayout.isFooter(text);
    }

    /** Returns the text with a space in place of a comment's mark, so that nothing moves. */
    String uncommented() {
      return isComment() ? text.replaceFirst("#+", " ") : text;
    }
  }

  private static final int MAX_CONTENT_LINES = 70;
  private static final int MAX_LINES = 5000;
  private static final int MAX_CHARS = 1 << 19;
  private static final int SAMPLED_ROWS = 9;

  private final List<Line> lines = new ArrayList<>();

  TextHead(CharSource text) throws IOException {
    try (TextLines in = new TextLines(text)) {
      int content = 0;
      long chars = 0;
      while (content < MAX_CONTENT_LINES
          && lines.size() < MAX_LINES
          && (chars < MAX_CHARS || (content < 3 && chars < 4 * MAX_CHARS))) {
        String next = in.next();
        if (next == null) {
          break;
        }
        if (!TextLayout.isEmpty(next)) {
          Line line = new Line(in.number(), next);
          lines.add(line);
          content += line.isContent() ? 1 : 0;
          chars += next.length();
        }
      }
    }
  }

  /** Returns the lines that are not empty. */
  List<Line> lines() {
    return lines;
  }

  /** Returns a few of the rows that follow a line. */
  List<Line> rowsAfter(long number) {
    return after(number).filter(Line::isContent).limit(SAMPLED_ROWS).toList();
  }

  /** Returns the mark that parts most of the lines, or else spaces. */
  Delimiter usualDelimiter() {
    List<Line> content = lines.stream().filter(Line::isContent).toList();
    return Stream.of(Delimiter.TAB, Delimiter.BAR, Delimiter.SEMICOLON, Delimiter.COMMA)
        .filter(
            mark ->
                2 * content.stream().filter(line -> mark.split(line.text()).size() > 1).count()
                    > content.size())
        .findFirst()
        .orElse(Delimiter.SPACES);
  }

  /** Returns whether all the lines below a header start with names such as #1 and #2. */
  boolean namesStartWithHash(long header) {
    return after(header).findAny().isPresent()
        && after(header).allMatch(line -> line.text().matches("#\\d+[,;|\\t].*"));
  }

  Stream<Line> after(long number) {
    return lines.stream().filter(line -> line.number() > number);
  }
}

package io.armillary.core.table;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.primitives.Ints;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.SpreadsheetText;
import io.armillary.core.text.UntypedText;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** A worksheet as CSV, with each row on the line of its number. */
final class SheetText extends Reader {
  /**
   * What the sheets of a workbook share.
   *
   * @param chars counts the text that they have given, in which a shared string is at each use
   */
  record Shared(List<String> strings, List<Style> styles, boolean from1904, AtomicLong chars) {}

  /** What a cell's format shows its number as. */
  enum Style {
    NUMBER,
    DATE,
    /** Hours, minutes and seconds, which is what a spreadsheet makes of a typed 12:30:49.4. */
    CLOCK;

    static Style builtIn(String id) {
      return id.matches("1[4-7]|22") ? DATE : id.matches("1[89]|2[01]|4[5-7]") ? CLOCK : NUMBER;
    }

    static Style ofCode(String code) {
      String letters =
          Ascii.truncate(code, LONGEST_FORMAT, "")
              .toLowerCase(Locale.ROOT)
              .replaceAll("\"[^\"]*+\"|\\\\.|\\[(?![hms]+])[^]]*+]|general", "");
      return CharMatcher.anyOf("yd").matchesAnyOf(letters)
          ? DATE
          : CharMatcher.anyOf("hs").matchesAnyOf(letters) ? CLOCK : NUMBER;
    }
  }

  private static final int MAX_ROWS = 1 << 20;
  private static final int MAX_CHARS = 256 << 20;

  /** Excel allows no longer one. */
  private static final int LONGEST_FORMAT = 255;

  private static final double MILLIS_PER_DAY = 86_400_000;
  private static final double LAST_DAY = 2_958_465;

  private final XmlInput xml;
  private final Shared shared;
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int rows;

  SheetText(XmlInput xml, Shared shared) {
    this.xml = xml;
    this.shared = shared;
  }

  /**
   * Reads the rest of an element whose text is in runs, without the guides to its pronunciation.
   */
  static String richText(XmlInput xml, String element) {
    StringBuilder text = new StringBuilder();
    for (String tag = xml.nextTagWithin(element); tag != null; tag = xml.nextTagWithin(element)) {
      if (tag.equals("rPh")) {
        xml.text();
      } else if (tag.equals("t") || tag.equals("v")) {
        checkLength(text.append(xml.text()));
      }
    }
    return text.toString();
  }

  @Override
  public int read(char[] buffer, int offset, int length) {
    if (at == line.length() && !nextRow()) {
      return -1;
    }
    int count = Math.min(length, line.length() - at);
    line.getChars(at, at + count, buffer, offset);
    at += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    xml.close();
  }

  private boolean nextRow() {
    String tag = xml.nextTag();
    while (tag != null && !tag.equals("row")) {
      tag = xml.nextTag();
    }
    if (tag == null) {
      return false;
    }
    line.setLength(0);
    at = 0;
    int number = Math.max(rows + 1, Math.min(MAX_ROWS, index(xml.attribute("r"))));
    String skipped = "\n".repeat(number - rows - 1);
    rows = number;
    int column = 0;
    for (boolean first = true; xml.nextTagWithin("row") != null; first = false) {
      int place = Math.max(column(xml.attribute("r")), first ? 0 : column + 1);
      InputTable.checkWidth(place + 1L);
      String cell = cell();
      line.append(",".repeat(place - column));
      checkLength(
          line.append(
              CharMatcher.anyOf(",\"\r\n").matchesAnyOf(cell)
                  ? '"' + cell.replace("\"", "\"\"") + '"'
                  : cell));
      column = place;
    }
    line.insert(0, skipped).append('\n');
    if (shared.chars().addAndGet(line.length()) > MAX_CHARS) {
      throw new LimitExceededException(
          "Cannot read the workbook: its cells hold more than "
              + MAX_CHARS
              + " characters. Send fewer rows.");
    }
    return true;
  }

  private String cell() {
    String type = xml.attribute("t");
    int style = index(xml.attribute("s"));
    String value = richText(xml, "c");
    if (value.isEmpty()) {
      return value;
    }
    return switch (type) {
      case "s" -> {
        if (index(value) < 0 || index(value) >= shared.strings().size()) {
          throw new IllegalArgumentException("row " + rows + ": the workbook is damaged");
        }
        yield SpreadsheetText.guard(shared.strings().get(index(value)));
      }
      case "b" -> String.valueOf(value.equals("1"));
      case "", "n" ->
          number(
              UntypedText.ofArgument(value).toDouble(),
              value,
              style >= 0 && style < shared.styles().size()
                  ? shared.styles().get(style)
                  : Style.NUMBER);
      default -> SpreadsheetText.guard(value);
    };
  }

  private String number(double value, String written, Style style) {
    if (style == Style.NUMBER || !(Math.abs(value) <= LAST_DAY)) {
      // Past 15 digits a spreadsheet has rounded a number, and its exponent shows that.
      return written.matches("-?\\d+") || !(Math.abs(value) < 1e15)
          ? written
          : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
    if (style == Style.DATE) {
      LocalDate epoch = shared.from1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
      return epoch
          .atStartOfDay()
          .plus(Math.round(value * MILLIS_PER_DAY), ChronoUnit.MILLIS)
          .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    }
    long micros = Math.round(Math.abs(value) * MILLIS_PER_DAY * 1000);
    return String.format(
        Locale.ROOT,
        "%s%02d:%02d:%09.6f",
        value < 0 ? "-" : "",
        micros / 3_600_000_000L,
        micros / 60_000_000 % 60,
        micros % 60_000_000 / 1e6);
  }

  /** Returns the column of a reference such as AB12, from 0, or -1 if it names none. */
  private static int column(String reference) {
    int column = 0;
    for (int i = 0;
        i < Math.min(4, reference.length())
            && CharMatcher.inRange('A', 'Z').matches(reference.charAt(i));
        i++) {
      column = column * 26 + reference.charAt(i) - 'A' + 1;
    }
    return column - 1;
  }

  private static int index(String digits) {
    return Objects.requireNonNullElse(Ints.tryParse(digits), -1);
  }

  private static void checkLength(StringBuilder text) {
    if (text.length() > TextLines.MAX_CHARS) {
      throw new IllegalArgumentException(
          "a row of the sheet is longer than " + TextLines.MAX_CHARS + " characters");
    }
  }
}

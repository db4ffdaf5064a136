package io.armillary.core.table;

import io.armillary.core.text.TextSource;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table that a user sent, open for reading: its columns, and then its rows one at a time. {@link
 * InputTables} opens one. A fault of the file is an {@link IllegalArgumentException} whose message
 * names it, and can follow "Cannot read the table: ".
 */
public final class InputTable implements Closeable {
  /** The {@link #headerLine} of a file that does not name its columns. */
  static final long NO_HEADER = -1;

  /** The most columns of a table. */
  static final int MAX_COLUMNS = 16_384;

  /** The most characters in the names, units and descriptions of a table's columns. */
  private static final int MAX_HEADER_CHARS = 1 << 23;

  private final String format;
  private final List<InputColumn> columns;
  private final long headerLine;
  private final InputRows rows;
  private final List<String> notices = new ArrayList<>();
  private Consumer<InputRow> meter = row -> {};

  InputTable(String format, List<InputColumn> columns, long headerLine, InputRows rows) {
    this.format = format;
    this.columns = List.copyOf(columns);
    this.headerLine = headerLine;
    this.rows = rows;
  }

  /** Returns the format's name as people know it, such as "ECSV". */
  public String format() {
    return format;
  }

  public List<InputColumn> columns() {
    return columns;
  }

  /** Returns whether the file names its columns. If not, they are col1, col2 and so on. */
  public boolean hasHeader() {
    return headerLine != NO_HEADER;
  }

  /** Returns the next row, or null at the end. */
  public @Nullable InputRow next() throws IOException {
    try {
      InputRow row = rows.next();
      if (row != null) {
        meter.accept(row);
      }
      return row;
    } catch (CharacterCodingException e) {
      throw TextSource.failure(e);
    }
  }

  /** Shows each row to a meter, such as a {@link ValueBudget}, before it is returned. */
  public InputTable meteredBy(Consumer<InputRow> other) {
    meter = other;
    return this;
  }

  /** Returns sentences on how the file was read, where a person might have meant something else. */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }

  /** Returns the line of the headings, or 0 if they are on no one line. */
  long headerLine() {
    return headerLine;
  }

  InputRows rows() {
    return rows;
  }

  InputTable noting(List<String> more) {
    notices.addAll(more);
    return this;
  }

  /** Says which table this is, if its file has several. */
  InputTable oneOf(int count, String what, String name) {
    return count < 2
        ? this
        : noting(List.of("The file has " + count + " " + what + ". Only " + name + " was read."));
  }

  static void checkHeader(long chars) {
    if (chars > MAX_HEADER_CHARS) {
      throw new IllegalArgumentException(
          "its columns are described in more than " + MAX_HEADER_CHARS + " characters");
    }
  }

  static void checkWidth(long columns) {
    if (columns > MAX_COLUMNS) {
      throw new IllegalArgumentException("it has more than " + MAX_COLUMNS + " columns");
    }
  }
}

package io.armillary.core.table;

import io.armillary.core.text.TextSource;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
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

  private final String format;
  private final List<InputColumn> columns;
  private final long headerLine;
  private final InputRows rows;
  private final List<String> notices = new ArrayList<>();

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
      return rows.next();
    } catch (CharacterCodingException e) {
      throw TextSource.failure(e);
    }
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

  static void checkWidth(long columns) {
    if (columns > MAX_COLUMNS) {
      throw new IllegalArgumentException("it has more than " + MAX_COLUMNS + " columns");
    }
  }
}

package io.armillary.core.table;

import com.google.common.io.CharSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of a text, each of bounded length. */
final class TextLines implements Closeable {
  /** The most characters in a line, or in a cell that spans lines. */
  static final int MAX_CHARS = 1 << 20;

  private final Reader in;
  private final char[] buffer = new char[1 << 13];
  private int at;
  private int end;
  private long number;
  private String ending = "";

  TextLines(CharSource text) throws IOException {
    in = text.openStream();
  }

  /** Opens a text after some of its lines. */
  static TextLines after(CharSource text, long skipped) throws IOException {
    TextLines lines = new TextLines(text);
    try {
      for (long i = 0; i < skipped; i++) {
        lines.next();
      }
      return lines;
    } catch (IOException | RuntimeException e) {
      lines.close();
      throw e;
    }
  }

  /** Returns the next line without its ending, or null at the end. */
  @Nullable String next() throws IOException {
    if (!hasMore()) {
      return null;
    }
    number++;
    StringBuilder line = new StringBuilder();
    while (hasMore()) {
      int start = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      line.append(buffer, start, at - start);
      if (line.length() > MAX_CHARS) {
        throw new IllegalArgumentException("line " + number + ": " + tooLong());
      }
      if (at < end) {
        ending = buffer[at++] == '\n' ? "\n" : hasMore() && buffer[at] == '\n' ? "\r\n" : "\r";
        at += ending.length() - 1;
        break;
      }
    }
    return line.toString();
  }

  /** Returns the number of the last line read, from 1. */
  long number() {
    return number;
  }

  /** Returns what ended the last line read. */
  String ending() {
    return ending;
  }

  static String tooLong() {
    return "one value is longer than " + MAX_CHARS + " characters; is a quote left open?";
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private boolean hasMore() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, in.read(buffer));
    }
    return at < end;
  }
}

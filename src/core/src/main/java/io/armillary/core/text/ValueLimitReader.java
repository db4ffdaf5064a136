package io.armillary.core.text;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Fails once a parser has read too many characters for one value, which bounds its memory. */
public final class ValueLimitReader extends FilterReader {
  static final int MAX_CHARS = 1 << 20;

  private long used;

  public ValueLimitReader(Reader in) {
    super(in);
  }

  /** Starts the count again, for the next value. */
  public void startValue() {
    used = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    used += Math.max(0, count);
    if (used > MAX_CHARS) {
      throw new IllegalArgumentException(
          "one value is longer than " + MAX_CHARS + " characters; is a quote left open?");
    }
    return count;
  }
}

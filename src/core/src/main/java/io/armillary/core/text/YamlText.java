package io.armillary.core.text;

import java.io.IOException;
import java.io.Reader;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.Constant;

/**
 * The text that SnakeYAML's scanner looks ahead in. The library's own copies all of a value for
 * each 1,024 characters of it, so its time grows as the square of the value's length.
 */
final class YamlText extends StreamReader {
  private static final int BLOCK = 1 << 12;
  private static final int[] NO_SNIPPET = {};

  private final Reader in;
  private final char[] block = new char[BLOCK + 1];

  /** The code points from {@code at} to {@code end} are read and not yet passed. */
  private int[] window = new int[2 * BLOCK];

  private int at;
  private int end;
  private int index;
  private int line;
  private int column;

  YamlText(Reader in) {
    super("");
    this.in = in;
  }

  @Override
  public int peek() {
    return peek(0);
  }

  @Override
  public int peek(int offset) {
    return has(offset + 1) ? window[at + offset] : 0;
  }

  @Override
  public String prefix(int length) {
    int count = has(length) ? length : end - at;
    return new String(window, at, count);
  }

  @Override
  public String prefixForward(int length) {
    String prefix = prefix(length);
    forward(length);
    return prefix;
  }

  @Override
  public void forward() {
    forward(1);
  }

  @Override
  public void forward(int length) {
    for (int i = 0; i < length && has(1); i++) {
      int passed = window[at++];
      index++;
      if (passed == '\r' ? peek() != '\n' : Constant.LINEBR.has(passed)) {
        line++;
        column = 0;
      } else if (passed != 0xFEFF) {
        column++;
      }
    }
  }

  @Override
  public Mark getMark() {
    return new Mark("", index, line, column, NO_SNIPPET, 0);
  }

  @Override
  public int getIndex() {
    return index;
  }

  @Override
  public int getLine() {
    return line;
  }

  @Override
  public int getColumn() {
    return column;
  }

  private boolean has(int count) {
    while (end - at < count) {
      if (!readBlock()) {
        return false;
      }
    }
    return true;
  }

  private boolean readBlock() {
    int count;
    try {
      count = in.read(block, 0, BLOCK);
      if (count > 0 && Character.isHighSurrogate(block[count - 1])) {
        count += Math.max(0, in.read(block, count, 1));
      }
    } catch (IOException e) {
      throw new YAMLException(e);
    }
    if (end + count > window.length) {
      int[] next = 2 * (end - at + count) > window.length ? new int[2 * window.length] : window;
      System.arraycopy(window, at, next, 0, end - at);
      window = next;
      end -= at;
      at = 0;
    }
    for (int i = 0; i < count; i += Character.charCount(window[end++])) {
      window[end] = Character.codePointAt(block, i, count);
      if (!isPrintable(window[end])) {
        throw new YAMLException("special characters are not allowed");
      }
    }
    return count > 0;
  }
}

package io.armillary.core.text;

import com.google.common.io.ByteSource;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Decodes text, and fails with the line of the first bytes that do not fit the encoding. */
final class StrictReader extends Reader {
  /** Bytes that are not text. */
  static final class InvalidBytes extends CharacterCodingException {
    private static final long serialVersionUID = 1L;
    private final long line;

    private InvalidBytes(long line) {
      this.line = line;
    }

    @Override
    public String getMessage() {
      return "line " + line + ": the text is not valid in its encoding; save it as UTF-8";
    }
  }

  private final ByteSource bytes;
  private final Charset charset;
  private final Reader text;

  StrictReader(ByteSource bytes, Charset charset) throws IOException {
    this.bytes = bytes;
    this.charset = charset;
    this.text = new InputStreamReader(bytes.openStream(), charset.newDecoder());
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    try {
      return text.read(buffer, offset, length);
    } catch (CharacterCodingException e) {
      throw new InvalidBytes(firstInvalidLine());
    }
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  /** Parsers read ahead of the line that they are on, so the place is found by a second pass. */
  private long firstInvalidLine() throws IOException {
    try (LineNumberReader lines = new LineNumberReader(bytes.asCharSource(charset).openStream())) {
      int next = lines.read();
      while (next >= 0 && next != 0xFFFD) {
        next = lines.read();
      }
      return lines.getLineNumber() + 1L;
    }
  }
}

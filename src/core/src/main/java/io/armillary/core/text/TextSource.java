package io.armillary.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import com.google.common.io.CharStreams;
import com.google.common.io.MoreFiles;
import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Text that can be read more than once, in whichever encoding it was saved.
 *
 * @param declared the encoding that the sender named, which a byte-order mark overrides
 */
public record TextSource(ByteSource bytes, @Nullable Charset declared) {
  private static final Charset LEGACY = Charset.forName("windows-1252");

  public static TextSource of(String text) {
    return new TextSource(ByteSource.wrap(text.getBytes(UTF_8)), UTF_8);
  }

  public static TextSource of(Path file) {
    return new TextSource(MoreFiles.asByteSource(file), null);
  }

  /** Opens the text after its byte-order mark. */
  public Reader open() throws IOException {
    PushbackReader reader = new PushbackReader(new StrictReader(bytes, charset()));
    try {
      int first = reader.read();
      if (first >= 0 && first != 0xFEFF) {
        reader.unread(first);
      }
      return reader;
    } catch (IOException e) {
      reader.close();
      throw e;
    }
  }

  public String read() throws IOException {
    try (Reader reader = open()) {
      return CharStreams.toString(reader);
    }
  }

  /** Returns up to {@code length} characters from the start. */
  public String head(int length) throws IOException {
    TextSource start = new TextSource(bytes.slice(0, length), declared);
    String text = new String(start.bytes.read(), start.charset());
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Returns the error to report for a failure to read text. */
  public static RuntimeException failure(IOException cause) {
    return cause instanceof StrictReader.InvalidBytes
        ? new IllegalArgumentException(cause.getMessage(), cause)
        : new UncheckedIOException(cause);
  }

  private Charset charset() throws IOException {
    byte[] start = Arrays.copyOf(bytes.slice(0, 3).read(), 3);
    int pair = ((start[0] & 0xFF) << 8) | (start[1] & 0xFF);
    if (pair == 0xFFFE || (start[0] != 0 && start[1] == 0 && bytes.size() > 1)) {
      return StandardCharsets.UTF_16LE;
    }
    if (pair == 0xFEFF || (start[0] == 0 && start[1] != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    if (pair == 0xEFBB && start[2] == (byte) 0xBF) {
      return UTF_8;
    }
    return declared != null ? declared : isUtf8() ? UTF_8 : LEGACY;
  }

  /** Only the first character beyond ASCII decides, so invalid bytes after it are an error. */
  private boolean isUtf8() throws IOException {
    try (InputStream in = bytes.openStream()) {
      byte[] block = new byte[1 << 13];
      for (int count = in.read(block); count > 0; count = in.read(block)) {
        for (int i = 0; i < count; i++) {
          if (block[i] < 0) {
            byte[] rest = Bytes.concat(Arrays.copyOfRange(block, i, count), in.readNBytes(3));
            CharBuffer decoded = CharBuffer.allocate(2);
            return !UTF_8.newDecoder().decode(ByteBuffer.wrap(rest), decoded, false).isError()
                || decoded.position() > 0;
          }
        }
      }
      return true;
    }
  }
}

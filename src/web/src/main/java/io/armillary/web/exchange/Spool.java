package io.armillary.web.exchange;

import com.google.common.io.ByteSource;
import com.google.common.io.Closer;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.spill.TemporaryFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/**
 * Holds the bodies or parts of one request, which share one limit, in memory or temporary files.
 */
final class Spool implements Closeable {
  private static final int BLOCK = 1 << 16;

  private final Closer files = Closer.create();
  private long size;

  /** Takes a stream to its end. One that starts as gzip does is unpacked. */
  ByteSource take(InputStream stream, long limit) throws IOException {
    try (InputStream in = unpacked(stream)) {
      byte[] block = in.readNBytes(BLOCK);
      size += block.length;
      checkSize(size, limit);
      if (block.length < BLOCK) {
        return ByteSource.wrap(block);
      }
      TemporaryFile file = files.register(new TemporaryFile());
      file.append(block, 0, BLOCK);
      for (int count = in.readNBytes(block, 0, BLOCK);
          count > 0;
          count = in.readNBytes(block, 0, BLOCK)) {
        size += count;
        checkSize(size, limit);
        file.append(block, 0, count);
      }
      return file.content();
    }
  }

  @Override
  public void close() throws IOException {
    files.close();
  }

  static void checkSize(long size, long limit) {
    if (size > limit) {
      throw new LimitExceededException(
          "Cannot take the request: its body is larger than " + limit + " bytes.");
    }
  }

  private static InputStream unpacked(InputStream stream) throws IOException {
    PushbackInputStream in =
        new PushbackInputStream(stream, 2) {
          /** Makes gzip look for a further member instead of guessing from what has arrived. */
          @Override
          public int available() {
            return 1;
          }

          /** Further parts may follow in the same stream. */
          @Override
          public void close() {}
        };
    byte[] start = in.readNBytes(2);
    in.unread(start);
    return Arrays.equals(start, new byte[] {0x1F, (byte) 0x8B})
        ? new GZIPInputStream(in, BLOCK)
        : in;
  }
}

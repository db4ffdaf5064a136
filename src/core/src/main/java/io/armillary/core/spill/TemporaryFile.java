package io.armillary.core.spill;

import com.google.common.io.ByteSource;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.armillary.api.error.StorageFullException;
import io.armillary.core.text.Messages;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that is written at its end and read anywhere. It has no name, so its room comes back when
 * it is closed or the process dies. A failure to write it is a {@link StorageFullException}.
 */
public final class TemporaryFile implements Closeable {
  private final Path path;

  /** Unlike a channel, it is not closed when a thread that uses it is interrupted. */
  private final RandomAccessFile file;

  private final boolean named;
  private long size;

  public TemporaryFile() throws IOException {
    try {
      path = Files.createTempFile("armillary-", null);
    } catch (FileSystemException e) {
      // A folder that is missing or forbidden gives no reason, and is not for lack of room.
      if (e.getReason() == null) {
        throw e;
      }
      throw full(e.getReason(), e);
    }
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } finally {
      // Windows deletes no file that is open.
      named = !path.toFile().delete();
    }
  }

  public synchronized long size() {
    return size;
  }

  public synchronized void append(byte[] bytes, int offset, int length) throws IOException {
    file.seek(size);
    try {
      file.write(bytes, offset, length);
    } catch (IOException e) {
      throw full(String.valueOf(e.getMessage()), e);
    }
    size += length;
  }

  /** Returns an unbuffered stream that appends. Closing it leaves the file open. */
  public OutputStream appender() {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        append(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        append(bytes, offset, length);
      }
    };
  }

  /** Returns what has been written. Any number of its streams may be open at once. */
  public ByteSource content() {
    return new ByteSource() {
      @Override
      public InputStream openStream() {
        return new ContentStream();
      }

      @Override
      public com.google.common.base.Optional<Long> sizeIfKnown() {
        return com.google.common.base.Optional.of(TemporaryFile.this.size());
      }
    };
  }

  @Override
  public synchronized void close() throws IOException {
    file.close();
    if (named) {
      Files.deleteIfExists(path);
    }
  }

  private synchronized int readAt(long position, byte[] bytes, int offset, int length)
      throws IOException {
    if (position >= size) {
      return -1;
    }
    file.seek(position);
    return file.read(bytes, offset, (int) Math.min(length, size - position));
  }

  private static StorageFullException full(String reason, IOException cause) {
    return new StorageFullException(
        Messages.cannot("write to the disk of Armillary's temporary folder", reason), cause);
  }

  private final class ContentStream extends InputStream {
    private long position;

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = length == 0 ? 0 : readAt(position, bytes, offset, length);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public long skip(long count) {
      long skipped = Longs.constrainToRange(count, 0, size() - position);
      position += skipped;
      return skipped;
    }

    @Override
    public int available() {
      return Ints.saturatedCast(size() - position);
    }
  }
}

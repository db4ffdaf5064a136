package io.armillary.web.exchange;

import io.armillary.core.table.InputTables;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;

/**
 * The room in the heap that one request has for its input. It grows and shrinks as the request
 * learns what it needs, and growing waits for others to give room back.
 */
public final class HeapShare implements Admission.Permit {
  /** The most that the limits on input let one request take. */
  static final int LARGEST_MB = 128;

  /** How many times its size a parsed body may take in the heap. */
  private static final int PARSED_GROWTH = 24;

  private final WaitingRoom room;
  private int megabytes;
  private long keptBytes;

  HeapShare(WaitingRoom room) {
    this.room = room;
  }

  /** Makes room for some more bytes, until the share is closed. */
  public void keep(long bytes) {
    keptBytes += bytes;
    growTo(keptBytes);
  }

  /** Makes room to keep what some bytes of JSON say. */
  void keepParsed(long bytes) {
    keep(bytes * PARSED_GROWTH);
  }

  /**
   * Makes room to read some tables, which {@link #keepOfTables} gives back. The size of a packed
   * file says nothing of what it holds, so that takes the most.
   *
   * @param fieldBytes the size of the fields that came with them, which are kept
   */
  public void readTables(Collection<TextSource> tables, long fieldBytes) {
    keptBytes += fieldBytes * PARSED_GROWTH;
    long bytes = keptBytes;
    for (TextSource table : tables) {
      bytes += InputTables.isPacked(table) ? LARGEST_MB << 20 : size(table) * PARSED_GROWTH;
    }
    growTo(bytes);
  }

  /** Gives back the room for reading tables, but for what their rows turned out to take. */
  public void keepOfTables(long bytes) {
    keptBytes += bytes;
    shrinkTo(keptBytes);
  }

  @Override
  public void close() {
    shrinkTo(0);
  }

  private void growTo(long bytes) {
    int more = megabytes(bytes) - megabytes;
    if (more > 0) {
      Admission.enter(room, more, "other large requests fill its memory");
      megabytes += more;
    }
  }

  private void shrinkTo(long bytes) {
    int spare = megabytes - megabytes(bytes);
    if (spare > 0) {
      megabytes -= spare;
      room.leave(spare);
    }
  }

  private static int megabytes(long bytes) {
    return (int) Math.min(LARGEST_MB, bytes >> 20);
  }

  private static long size(TextSource table) {
    try {
      return table.bytes().size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

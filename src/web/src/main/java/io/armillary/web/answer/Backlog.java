package io.armillary.web.answer;

import com.google.common.primitives.Bytes;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.StorageFullException;
import io.armillary.api.error.UnavailableException;
import io.armillary.core.spill.TemporaryFile;
import io.armillary.web.exchange.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of an answer that its client has not taken yet. When memory for them runs out, the
 * query waits if it may, and otherwise runs ahead onto the disk.
 */
final class Backlog implements Closeable {
  private static final int BLOCK = 1 << 16;
  private static final int IN_MEMORY = 5 << 18;
  private static final long ALL_ON_DISK = 2L << 30;

  /** Room for the rest of the row at which the disk failed. */
  private static final int SPARE = 1 << 20;

  private final BooleanSupplier mayWait;
  private final AtomicLong diskInUse;
  private final Deque<byte[]> memory = new ArrayDeque<>();
  private int size;
  private @Nullable TemporaryFile file;
  private long written;
  private long read;
  private @Nullable ByteArrayOutputStream lastWords;
  private volatile @Nullable RegistryException diskFailure;
  private boolean failed;
  private boolean urgent;
  private boolean ended;
  private boolean closed;

  /**
   * Makes an empty backlog.
   *
   * @param diskInUse the bytes that all backlogs have on disk
   */
  Backlog(BooleanSupplier mayWait, AtomicLong diskInUse) {
    this.mayWait = mayWait;
    this.diskInUse = diskInUse;
  }

  /**
   * Adds some bytes. Those that the disk refuses stay in memory until {@link #checkDisk}, since a
   * writer that fails within a row loses some of its buffer, and would then join two rows' halves.
   */
  synchronized void put(byte[] bytes) throws IOException {
    if (lastWords == null) {
      try {
        store(bytes);
        return;
      } catch (StorageFullException | UnavailableException e) {
        diskFailure = e;
        lastWords = new ByteArrayOutputStream();
      }
    }
    lastWords.write(bytes);
    if (!failed && lastWords.size() > SPARE) {
      checkDisk();
    }
  }

  /** Throws if the disk has refused some bytes. It is for the moment between two rows. */
  void checkDisk() {
    RegistryException failure = diskFailure;
    if (failure != null) {
      throw failure;
    }
  }

  private void store(byte[] bytes) throws IOException {
    while (!closed && file == null && size >= IN_MEMORY) {
      if (mayWait.getAsBoolean()) {
        pause();
      } else {
        file = new TemporaryFile();
      }
    }
    if (closed) {
      throw Refusal.clientGone();
    }
    if (file == null) {
      memory.add(bytes);
      size += bytes.length;
    } else {
      append(file, bytes);
    }
    if (file != null || size >= BLOCK) {
      notifyAll();
    }
  }

  /** Returns the next bytes, once there are enough to be worth sending; or null after the last. */
  synchronized byte @Nullable [] take() throws IOException {
    while (!closed && !ended && !urgent && file == null && size < BLOCK) {
      pause();
    }
    urgent = false;
    if (size > 0 || (file == null && !ended && !closed)) {
      return drain();
    }
    if (file != null) {
      return readBlock(file);
    }
    byte[] last = lastWords == null ? null : lastWords.toByteArray();
    lastWords = null;
    return last;
  }

  /** Returns all that is in memory. */
  synchronized byte[] drain() {
    byte[] bytes = Bytes.concat(memory.toArray(byte[][]::new));
    memory.clear();
    size = 0;
    notifyAll();
    return bytes;
  }

  synchronized long size() {
    return size + written - read;
  }

  /** Has what there is sent, however little. */
  synchronized void hurry() {
    urgent = true;
    notifyAll();
  }

  /**
   * Keeps what is put from now on in memory, so that the report of a failure cannot itself fail.
   */
  synchronized void expectLastWords() {
    failed = true;
    if (lastWords == null) {
      lastWords = new ByteArrayOutputStream();
    }
  }

  synchronized void end() {
    ended = true;
    notifyAll();
  }

  /** Drops what is left, and fails the query at its next {@link #put}. */
  @Override
  public synchronized void close() {
    closed = true;
    drain();
    dropFile();
  }

  private void append(TemporaryFile to, byte[] bytes) throws IOException {
    if (diskInUse.get() + bytes.length > ALL_ON_DISK) {
      throw new UnavailableException(
          "Cannot go on: too many clients read large answers too slowly. Try again.");
    }
    to.append(bytes, 0, bytes.length);
    written += bytes.length;
    diskInUse.addAndGet(bytes.length);
  }

  private byte[] readBlock(TemporaryFile from) throws IOException {
    byte[] block = from.content().slice(read, BLOCK).read();
    read += block.length;
    if (read == written) {
      dropFile();
    }
    return block;
  }

  private void dropFile() {
    TemporaryFile open = file;
    diskInUse.addAndGet(-written);
    file = null;
    written = 0;
    read = 0;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private synchronized void pause() throws InterruptedIOException {
    try {
      wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}

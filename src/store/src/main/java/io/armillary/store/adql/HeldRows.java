package io.armillary.store.adql;

import io.armillary.api.error.LimitExceededException;
import io.armillary.api.error.UnavailableException;
import io.armillary.core.spill.MemorySize;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts the rows that one query keeps in memory, to pair them or to send them to the database. */
final class HeldRows implements AutoCloseable {
  /** As much again is needed to send them. */
  private static final long MOST_FOR_ONE = Runtime.getRuntime().maxMemory() / 8;

  private static final long MOST_FOR_ALL = Runtime.getRuntime().maxMemory() / 6;

  private final AtomicLong ofAll;
  private long bytes;

  HeldRows(AtomicLong ofAll) {
    this.ofAll = ofAll;
  }

  /** Returns all the rows that a source gives. */
  List<@Nullable Object[]> collect(Consumer<Consumer<@Nullable Object[]>> source) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    source.accept(
        row -> {
          count(row);
          rows.add(row);
        });
    return rows;
  }

  void count(@Nullable Object[] row) {
    long size = MemorySize.ofRow(row);
    bytes += size;
    long all = ofAll.addAndGet(size);
    if (bytes > MOST_FOR_ONE) {
      throw new LimitExceededException(
          "Cannot answer the query: to join or group by geometry, it would hold more than "
              + (MOST_FOR_ONE >> 20)
              + " MB of rows. Narrow each table by a region, a time or a key, or select fewer columns.");
    }
    if (all > MOST_FOR_ALL) {
      throw new UnavailableException(
          "Cannot answer now: other large queries fill the server's memory. Try again.");
    }
  }

  @Override
  public void close() {
    ofAll.addAndGet(-bytes);
    bytes = 0;
  }
}

package io.armillary.ejb.write;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionRecord;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Records that are read once, a chunk ahead on another thread, while the database takes the last.
 */
public final class ReadAhead implements Iterable<DimensionRecord>, AutoCloseable {
  private final Iterable<DimensionRecord> records;

  /**
   * Its thread starts only if there is a second chunk. It only parses, so it needs no container.
   */
  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("armillary-read-ahead").build());

  private @Nullable Iterator<DimensionRecord> source;

  public ReadAhead(Iterable<DimensionRecord> records) {
    this.records = records;
  }

  @Override
  public Iterator<DimensionRecord> iterator() {
    Iterator<DimensionRecord> opened = records.iterator();
    source = opened;
    return Iterators.concat(
        new AbstractIterator<Iterator<DimensionRecord>>() {
          private @Nullable Future<List<DimensionRecord>> coming;

          @Override
          protected @Nullable Iterator<DimensionRecord> computeNext() {
            List<DimensionRecord> chunk = coming == null ? Chunks.next(opened) : await(coming);
            coming = opened.hasNext() ? reader.submit(() -> Chunks.next(opened)) : null;
            return chunk.isEmpty() ? endOfData() : chunk.iterator();
          }
        });
  }

  private static List<DimensionRecord> await(Future<List<DimensionRecord>> chunk) {
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(chunk));
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    reader.shutdown();
    Uninterruptibles.awaitTerminationUninterruptibly(reader);
    try {
      if (source instanceof AutoCloseable closeable) {
        closeable.close();
      }
    } catch (Exception e) {
      throw new IllegalStateException("Cannot close the records.", e);
    }
  }
}

package io.armillary.store.write;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.api.dimension.DimensionRecord;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Records that another thread parses a chunk ahead, while the database takes the chunk before. */
public final class ReadAhead implements Iterable<DimensionRecord>, AutoCloseable {
  private final Iterable<DimensionRecord> records;

  private final ExecutorService executor;

  private @Nullable Iterator<DimensionRecord> source;
  private @Nullable Future<List<DimensionRecord>> coming;

  public ReadAhead(Iterable<DimensionRecord> records, ExecutorService executor) {
    this.executor = executor;
    this.records = records;
  }

  @Override
  public Iterator<DimensionRecord> iterator() {
    Iterator<DimensionRecord> opened = records.iterator();
    source = opened;
    return Iterators.concat(
        new AbstractIterator<Iterator<DimensionRecord>>() {

          @Override
          protected @Nullable Iterator<DimensionRecord> computeNext() {
            List<DimensionRecord> chunk = coming == null ? Chunks.next(opened) : await(coming);
            coming = opened.hasNext() ? executor.submit(() -> Chunks.next(opened)) : null;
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
    try {
      if (coming != null) {
        // The source must not be closed under the thread that reads it.
        Uninterruptibles.getUninterruptibly(coming);
      }
    } catch (ExecutionException | CancellationException unwanted) {
      // The write has ended without that chunk, or has thrown this fault already.
    }
    try {
      if (source instanceof AutoCloseable closeable) {
        closeable.close();
      }
    } catch (Exception e) {
      throw new IllegalStateException("Cannot close the records.", e);
    }
  }
}

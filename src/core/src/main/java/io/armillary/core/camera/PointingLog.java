package io.armillary.core.camera;

import com.google.common.collect.AbstractIterator;
import com.google.common.primitives.ImmutableLongArray;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.storage.InsertMode;
import io.armillary.core.record.Batch;
import io.armillary.core.record.EntryIterator;
import io.armillary.core.table.TableEntries;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A table of one camera's pointings. It is read anew for each element, and is never held. */
public final class PointingLog {
  private static final int MAX_POINTINGS = 1_000_000;

  private final Camera camera;
  private final TextSource source;
  private final PointingReader reader;
  private final Consumer<String> notices;

  public PointingLog(Camera camera, TextSource source, Consumer<String> notices) {
    this.notices = notices;
    this.camera = camera;
    this.source = source;
    this.reader = new PointingReader(camera, notices);
  }

  /**
   * Checks every row, and returns the nights, the visits and the detector regions.
   *
   * @throws InvalidRecordException naming the line at fault
   */
  public List<Batch> batches(InsertMode mode) {
    List<DimensionRecord> nights =
        check().stream().flatMap(date -> camera.night(date).stream()).toList();
    List<Batch> batches = new ArrayList<>();
    if (!nights.isEmpty()) {
      batches.add(new Batch(nights.get(0).element(), nights, mode));
    }
    batches.add(
        new Batch(
            camera.visitElement(),
            () -> new PointedRecords(one -> List.of(camera.visit(one))),
            mode));
    batches.add(new Batch(camera.regionElement(), () -> new PointedRecords(camera::regions), mode));
    return batches;
  }

  /** Returns the dates of the nights. */
  private Set<LocalDate> check() {
    Set<LocalDate> nights = new TreeSet<>();
    ImmutableLongArray.Builder ids = ImmutableLongArray.builder();
    ImmutableLongArray.Builder lines = ImmutableLongArray.builder();
    try (EntryIterator<Pointing> pointings =
        rows(
            (entry, number) -> {
              if (number > MAX_POINTINGS) {
                throw new LimitExceededException(
                    "Cannot import more than " + MAX_POINTINGS + " pointings in one log.");
              }
              lines.add(entry.line());
              return reader.read(entry, number);
            })) {
      pointings.forEachRemaining(
          pointing -> {
            ids.add(pointing.id());
            nights.add(camera.nightOf(pointing));
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    checkDistinct(ids.build(), lines.build());
    return nights;
  }

  private static void checkDistinct(ImmutableLongArray ids, ImmutableLongArray lines) {
    long[] sorted = ids.toArray();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] == sorted[i - 1]) {
        int later = ids.lastIndexOf(sorted[i]);
        throw new InvalidRecordException(
            Messages.cannot(
                "read pointing " + (later + 1) + " (line " + lines.get(later) + ")",
                "id " + sorted[i] + " is also on line " + lines.get(ids.indexOf(sorted[i]))));
      }
    }
  }

  private EntryIterator<Pointing> rows(BiFunction<FileEntry, Long, Pointing> conversion) {
    return new EntryIterator<>(
        "pointings", () -> TableEntries.open(source, reader::column, notices), conversion);
  }

  /** The records of each pointing in turn. Closing it closes the file. */
  private final class PointedRecords extends AbstractIterator<DimensionRecord>
      implements Closeable {
    private final EntryIterator<Pointing> pointings = rows(reader::read);
    private final Function<Pointing, List<DimensionRecord>> maker;
    private Iterator<DimensionRecord> current = Collections.emptyIterator();

    PointedRecords(Function<Pointing, List<DimensionRecord>> maker) {
      this.maker = maker;
    }

    @Override
    protected @Nullable DimensionRecord computeNext() {
      while (!current.hasNext() && pointings.hasNext()) {
        current = maker.apply(pointings.next()).iterator();
      }
      return current.hasNext() ? current.next() : endOfData();
    }

    @Override
    public void close() throws IOException {
      pointings.close();
    }
  }
}

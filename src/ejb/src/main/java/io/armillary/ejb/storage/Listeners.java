package io.armillary.ejb.storage;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DatabaseDimensionOverlapStorage;
import io.armillary.api.storage.Registration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The listeners and overlap storages of one element, which may belong to other deployments. */
public final class Listeners {
  /** A callback, with the class loader of the module that registered it. */
  private static final class Entry {
    private final Consumer<List<DimensionRecord>> callback;
    private final ClassLoader loader = Thread.currentThread().getContextClassLoader();

    Entry(Consumer<List<DimensionRecord>> callback) {
      this.callback = callback;
    }

    void call(List<DimensionRecord> records) {
      ClassLoader ours = Thread.currentThread().getContextClassLoader();
      Thread.currentThread().setContextClassLoader(loader);
      try {
        callback.accept(records);
      } finally {
        Thread.currentThread().setContextClassLoader(ours);
      }
    }
  }

  private final List<Entry> ofInsertions = new CopyOnWriteArrayList<>();
  private final List<Entry> ofWrites = new CopyOnWriteArrayList<>();

  Registration onInsertion(Consumer<DimensionRecord> listener) {
    requireNonNull(listener);
    return add(ofInsertions, records -> records.forEach(listener));
  }

  Registration onWrite(DatabaseDimensionOverlapStorage overlaps) {
    return add(ofWrites, overlaps::recordsWritten);
  }

  void tell(List<DimensionRecord> inserted, List<DimensionRecord> changed) {
    ofWrites.forEach(
        entry -> entry.call(Stream.concat(inserted.stream(), changed.stream()).toList()));
    ofInsertions.forEach(entry -> entry.call(inserted));
  }

  private static Registration add(List<Entry> entries, Consumer<List<DimensionRecord>> callback) {
    Entry entry = new Entry(callback);
    entries.add(entry);
    return () -> entries.remove(entry);
  }
}

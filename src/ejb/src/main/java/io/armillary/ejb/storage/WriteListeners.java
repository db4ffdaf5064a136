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
public final class WriteListeners {
  /** A callback, with the class loader of the module that registered it. */
  private static final class Callback {
    private final Consumer<List<DimensionRecord>> action;
    private final ClassLoader loader = Thread.currentThread().getContextClassLoader();

    Callback(Consumer<List<DimensionRecord>> action) {
      this.action = action;
    }

    void call(List<DimensionRecord> records) {
      ClassLoader ours = Thread.currentThread().getContextClassLoader();
      Thread.currentThread().setContextClassLoader(loader);
      try {
        action.accept(records);
      } finally {
        Thread.currentThread().setContextClassLoader(ours);
      }
    }
  }

  private final List<Callback> ofInsertions = new CopyOnWriteArrayList<>();
  private final List<Callback> ofWrites = new CopyOnWriteArrayList<>();

  Registration onInsertion(Consumer<DimensionRecord> listener) {
    requireNonNull(listener);
    return add(ofInsertions, records -> records.forEach(listener));
  }

  Registration onWrite(DatabaseDimensionOverlapStorage overlaps) {
    return add(ofWrites, overlaps::recordsWritten);
  }

  void tell(List<DimensionRecord> inserted, List<DimensionRecord> changed) {
    ofWrites.forEach(
        callback -> callback.call(Stream.concat(inserted.stream(), changed.stream()).toList()));
    ofInsertions.forEach(callback -> callback.call(inserted));
  }

  private static Registration add(
      List<Callback> callbacks, Consumer<List<DimensionRecord>> action) {
    Callback callback = new Callback(action);
    callbacks.add(callback);
    return () -> callbacks.remove(callback);
  }
}

package io.armillary.ejb.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DatabaseDimensionOverlapStorage;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.Registration;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedTask;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The listeners and overlap storages of all elements. Each may belong to another deployment, so it
 * runs in the context of the component that registered it, but in the writer's transaction.
 */
public final class WriteListeners {
  /** Hears of one chunk. It is public so that the container can make a proxy for it. */
  @FunctionalInterface
  public interface ChunkCallback {
    void written(
        DimensionElement element, List<DimensionRecord> inserted, List<DimensionRecord> changed);
  }

  /** It is no record, since it must equal only itself. */
  private static final class Subscription {
    final Predicate<DimensionElement> wants;
    final ChunkCallback callback;

    Subscription(Predicate<DimensionElement> wants, ChunkCallback callback) {
      this.wants = wants;
      this.callback = callback;
    }
  }

  private final List<Subscription> overlapStorages = new CopyOnWriteArrayList<>();
  private final List<Subscription> listeners = new CopyOnWriteArrayList<>();
  private final ContextService contexts;

  WriteListeners(ContextService contexts) {
    this.contexts = contexts;
  }

  Registration onInsertion(DimensionElement element, Consumer<DimensionRecord> listener) {
    requireNonNull(listener);
    return add(
        listeners, named(element), (written, inserted, changed) -> inserted.forEach(listener));
  }

  public Registration onAnyInsertion(Consumer<RecordsInserted> listener) {
    requireNonNull(listener);
    return add(
        listeners,
        any -> true,
        (written, inserted, changed) -> listener.accept(new RecordsInserted(written, inserted)));
  }

  Registration onWrite(DimensionElement element, DatabaseDimensionOverlapStorage overlaps) {
    requireNonNull(overlaps);
    return add(
        overlapStorages,
        named(element),
        (written, inserted, changed) ->
            overlaps.recordsWritten(Stream.concat(inserted.stream(), changed.stream()).toList()));
  }

  void tell(
      DimensionElement element, List<DimensionRecord> inserted, List<DimensionRecord> changed) {
    for (Subscription each :
        Iterables.concat(overlapStorages, inserted.isEmpty() ? List.of() : listeners)) {
      if (each.wants.test(element)) {
        each.callback.written(element, inserted, changed);
      }
    }
  }

  /** Compares names, so that a registration outlasts a growth of the universe. */
  private static Predicate<DimensionElement> named(DimensionElement element) {
    return written -> written.name().equals(element.name());
  }

  private Registration add(
      List<Subscription> subscriptions, Predicate<DimensionElement> wants, ChunkCallback callback) {
    Subscription subscription =
        new Subscription(
            wants,
            contexts.createContextualProxy(
                callback,
                Map.of(ManagedTask.TRANSACTION, ManagedTask.USE_TRANSACTION_OF_EXECUTION_THREAD),
                ChunkCallback.class));
    subscriptions.add(subscription);
    return () -> subscriptions.remove(subscription);
  }
}

package io.armillary.ejb.storage;

import com.google.common.base.Throwables;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ListenerException;
import io.armillary.api.error.RegistryException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.text.Messages;
import io.armillary.ejb.cache.TransactionWrites;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.write.Chunks;
import io.armillary.ejb.write.TableWriter;
import jakarta.ejb.Stateless;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Writes and reads the records of tables, and announces the new ones. */
@Stateless
public class TableStorageBean {
  @Inject private Registry registry;
  @Inject private Event<RecordsInserted> insertions;
  @Inject private Event<TransactionWrites> transactions;

  public WriteCounts insert(
      DimensionElement element,
      Listeners listeners,
      Iterable<DimensionRecord> records,
      InsertMode mode) {
    registry.checkWritable();
    try {
      return write(
          element,
          listeners,
          writer -> {
            WriteCounts counts = WriteCounts.NONE;
            Iterator<DimensionRecord> source = records.iterator();
            for (List<DimensionRecord> chunk = Chunks.next(source);
                !chunk.isEmpty();
                chunk = Chunks.next(source)) {
              counts = counts.plus(writer.write(chunk, mode));
            }
            return counts;
          });
    } catch (RuntimeException e) {
      // Earlier chunks may be in the table, and a caller who goes on must not commit them.
      registry.database().doom();
      throw e;
    }
  }

  public SyncOutcome sync(
      DimensionElement element, Listeners listeners, DimensionRecord record, boolean update) {
    registry.checkWritable();
    return write(element, listeners, writer -> writer.sync(record, update));
  }

  public List<DimensionRecord> fetch(DimensionElement element, Set<List<Object>> keys) {
    return registry.database().call(link -> registry.entities().fetch(link, element, keys));
  }

  private <T> T write(
      DimensionElement element, Listeners listeners, Function<TableWriter, T> work) {
    TransactionWrites writes = TransactionWrites.begin(registry.database(), transactions, element);
    return CarriedException.carrying(
        () ->
            registry
                .database()
                .call(
                    link ->
                        work.apply(
                            new TableWriter(
                                link,
                                registry.catalog().table(element),
                                registry.catalog().skyIndex(),
                                registry.entities(),
                                (inserted, changed) -> {
                                  if (!inserted.isEmpty() || !changed.isEmpty()) {
                                    registry.peers().publish(link, writes, element);
                                    announce(element, listeners, inserted, changed);
                                    writes.countAnnounced(inserted.size());
                                  }
                                }))));
  }

  private void announce(
      DimensionElement element,
      Listeners listeners,
      List<DimensionRecord> inserted,
      List<DimensionRecord> changed) {
    try {
      listeners.tell(inserted, changed);
      if (!inserted.isEmpty()) {
        insertions
            .select(new ElementLiteral(element.name()))
            .fire(new RecordsInserted(element, inserted));
      }
    } catch (RuntimeException e) {
      registry.database().doom();
      throw e instanceof RegistryException
          ? e
          : new ListenerException(
              Messages.cannot(
                  "write " + element,
                  "a listener refused it: " + Throwables.getRootCause(e).getMessage()),
              e);
    }
  }
}

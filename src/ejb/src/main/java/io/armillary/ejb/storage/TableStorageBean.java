package io.armillary.ejb.storage;

import com.google.common.base.Throwables;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ListenerException;
import io.armillary.api.error.RegistryException;
import io.armillary.api.storage.Element;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.text.Messages;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.ejb.registry.TransactionWriter;
import io.armillary.store.storage.RecordTables;
import io.armillary.store.tile.SkyCache;
import io.armillary.store.transaction.Transactions;
import io.armillary.store.write.TableWriter;
import jakarta.annotation.Resource;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.List;
import java.util.Set;

/** Writes and reads the records of tables, and announces the new ones. */
@Stateless
@Interceptors(BeanBoundary.class)
public class TableStorageBean {
  @Inject private RecordTables tables;
  @Inject private SkyCache sky;
  @Inject private Transactions transactions;
  @Inject private Event<RecordsInserted> insertions;
  @Inject private TransactionWriter writer;
  @Resource private SessionContext context;

  public WriteCounts insert(
      DimensionElement element,
      WriteListeners listeners,
      Iterable<DimensionRecord> records,
      InsertMode mode) {
    nameWriter();
    return tables.insert(element, records, mode, announcer(element, listeners));
  }

  public SyncOutcome sync(
      DimensionElement element, WriteListeners listeners, DimensionRecord record, boolean update) {
    nameWriter();
    return tables.sync(element, record, update, announcer(element, listeners));
  }

  public List<DimensionRecord> fetch(DimensionElement element, Set<List<Object>> keys) {
    return tables.fetch(element, keys);
  }

  private void nameWriter() {
    writer.name(() -> context.getCallerPrincipal().getName());
  }

  private TableWriter.ChunkListener announcer(DimensionElement element, WriteListeners listeners) {
    return (inserted, changed) -> {
      try {
        listeners.tell(element, inserted, changed);
        if (!inserted.isEmpty()) {
          insertions
              .select(Element.Selector.of(element.name()))
              .fire(new RecordsInserted(element, inserted));
        }
      } catch (RuntimeException e) {
        transactions.markRollbackOnly();
        throw e instanceof RegistryException
            ? e
            : new ListenerException(
                Messages.cannot(
                    "write " + element,
                    "a listener refused it: " + Throwables.getRootCause(e).getMessage()),
                e);
      }
    };
  }

  /** Drops what the sky cache has of an element's table. */
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public void clearSkyCache(DimensionElement element) {
    sky.forget(element);
  }
}

package io.armillary.ejb.service;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.record.Batch;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.storage.WriteRetries;
import io.armillary.store.write.ReadAhead;
import io.armillary.store.write.TableStatistics;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Writes for callers that have no transaction of their own, so that a deadlock can be tried again.
 */
@ApplicationScoped
public class Ingest {
  @Inject private StorageLookup storages;
  @Inject private WriteRetries retries;
  @Inject private TableStatistics statistics;
  @EJB private IngestBean bean;
  @Resource private ManagedExecutorService executor;

  /** Writes all of a batch, or none. */
  public WriteCounts load(Batch batch) {
    return loadByElement(() -> List.of(batch)).values().iterator().next();
  }

  /**
   * Writes all the batches in the order given, or none, and counts by the element's name.
   *
   * @param plan gives the batches; it runs in the transaction, once for each attempt
   */
  public Map<String, WriteCounts> loadByElement(Supplier<List<Batch>> plan) {
    Map<String, WriteCounts> byName = new LinkedHashMap<>();
    retries
        .call(this::inNewTransaction, () -> insertAll(plan.get()))
        .forEach(
            (element, counts) -> {
              statistics.note(element, counts.inserted());
              byName.put(element.name(), counts);
            });
    return byName;
  }

  public SyncOutcome sync(DimensionRecord record, boolean update) {
    return retries.call(
        this::inNewTransaction, () -> storages.of(record.element()).sync(record, update));
  }

  private Map<DimensionElement, WriteCounts> insertAll(List<Batch> batches) {
    Map<DimensionElement, WriteCounts> counts = new LinkedHashMap<>();
    batches.forEach(batch -> counts.merge(batch.element(), insert(batch), WriteCounts::plus));
    return counts;
  }

  private WriteCounts insert(Batch batch) {
    try (ReadAhead records = new ReadAhead(batch.records(), executor)) {
      return storages.of(batch.element()).insert(records, batch.mode());
    }
  }

  private <T> T inNewTransaction(Supplier<T> work) {
    return BeanBoundary.call(() -> bean.call(work));
  }
}

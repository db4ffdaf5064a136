package io.armillary.ejb.service;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.record.Batch;
import io.armillary.ejb.storage.BeanBoundary;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.storage.WriteRetries;
import io.armillary.store.write.ReadAhead;
import io.armillary.store.write.TableStatistics;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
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

  /** Writes all the batches in the order given, or none. */
  public List<WriteCounts> load(List<Batch> batches) {
    List<WriteCounts> counts =
        retries.call(this::inNewTransaction, () -> batches.stream().map(this::insert).toList());
    for (int i = 0; i < counts.size(); i++) {
      statistics.note(batches.get(i).element(), counts.get(i).inserted());
    }
    return counts;
  }

  public SyncOutcome sync(DimensionRecord record, boolean update) {
    return retries.call(
        this::inNewTransaction, () -> storages.of(record.element()).sync(record, update));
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

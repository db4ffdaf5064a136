package io.armillary.ejb.service;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.ContentionException;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.record.Batch;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.storage.CarriedException;
import io.armillary.ejb.storage.Storages;
import io.armillary.ejb.write.ReadAhead;
import io.armillary.ejb.write.Statistics;
import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.function.Supplier;

/**
 * Writes for callers that have no transaction of their own, so that a deadlock can be tried again.
 */
@ApplicationScoped
public class Ingest {
  private static final int ATTEMPTS = 20;

  @Inject private Registry registry;
  @Inject private Storages storages;
  @EJB private IngestBean bean;
  private Statistics statistics;

  @PostConstruct
  void start() {
    statistics = new Statistics(registry.database(), registry.catalog());
  }

  /** Writes all the batches in the order given, or none. */
  public List<WriteCounts> load(List<Batch> batches) {
    WriteCounts[] counts =
        retrying(
            WriteCounts[].class,
            () -> batches.stream().map(this::insert).toArray(WriteCounts[]::new));
    for (int i = 0; i < counts.length; i++) {
      statistics.note(batches.get(i).element(), counts[i].inserted());
    }
    return List.of(counts);
  }

  public SyncOutcome sync(DimensionRecord record, boolean update) {
    return retrying(SyncOutcome.class, () -> storages.of(record.element()).sync(record, update));
  }

  private WriteCounts insert(Batch batch) {
    try (ReadAhead records = new ReadAhead(batch.records())) {
      return storages.of(batch.element()).insert(records, batch.mode());
    }
  }

  private <T> T retrying(Class<T> type, Supplier<T> work) {
    registry.checkWritable();
    for (int attempt = 1; ; attempt++) {
      boolean takeTurns = attempt > 1;
      try {
        return type.cast(CarriedException.unwrapping(() -> bean.attempt(takeTurns, work)));
      } catch (ContentionException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }
}

package io.armillary.tests.container;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.Element;
import io.armillary.api.storage.RecordsInserted;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Hears insertions as another module's CDI bean would. */
@ApplicationScoped
public class Observers {
  static final Queue<DimensionRecord> ALL = new ConcurrentLinkedQueue<>();
  static final Queue<DimensionRecord> DETECTORS = new ConcurrentLinkedQueue<>();
  static final Map<DimensionRecord, Object> TRANSACTIONS = new ConcurrentHashMap<>();

  @Resource private TransactionSynchronizationRegistry transactions;

  void any(@Observes RecordsInserted event) {
    ALL.addAll(event.records());
    TRANSACTIONS.put(event.records().get(0), transactions.getTransactionKey());
  }

  void detectors(@Observes @Element("detector") RecordsInserted event) {
    DETECTORS.addAll(event.records());
    if (event.records().stream().anyMatch(record -> "veto".equals(record.get("purpose")))) {
      throw new IllegalStateException("no such purpose");
    }
  }
}

package io.armillary.ejb.service;

import com.google.common.collect.Iterables;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.record.Batch;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.ejb.registry.TransactionWriter;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.storage.WriteRetries;
import io.armillary.store.write.Author;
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
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Writes for callers that have no transaction of their own, so that a deadlock can be tried again.
 * Every write over HTTP passes here, and each of its records is checked against its {@link Author}.
 */
@ApplicationScoped
public class Ingest {
  @Inject private StorageLookup storages;
  @Inject private WriteRetries retries;
  @Inject private TableStatistics statistics;
  @Inject private TransactionWriter writer;
  @EJB private IngestBean bean;
  @Resource private ManagedExecutorService executor;

  /** Writes all of a batch, or none. */
  public WriteCounts load(Author author, Batch batch) {
    return loadByElement(author, () -> List.of(batch)).values().iterator().next();
  }

  /**
   * Writes all the batches in the order given, or none, and counts by the element's name.
   *
   * @param plan gives the batches; it runs in the transaction, once for each attempt
   */
  public Map<String, WriteCounts> loadByElement(Author author, Supplier<List<Batch>> plan) {
    return loadAll(author, plan, batch -> insert(author, batch));
  }

  /**
   * Writes the batches of an export as {@link #loadByElement} does. The export of one instrument
   * also has the sky map that it uses, so an element that the author cannot write at all passes if
   * its records are stored already.
   */
  public Map<String, WriteCounts> loadExport(Author author, List<Batch> batches) {
    return loadAll(
        author,
        () -> batches,
        batch ->
            author.mayWriteSome(batch.element())
                ? insert(author, batch)
                : checkStored(author, batch));
  }

  public SyncOutcome sync(Author author, DimensionRecord record, boolean update) {
    author.check(record);
    return writeAs(author, () -> storages.of(record.element()).sync(record, update));
  }

  private Map<String, WriteCounts> loadAll(
      Author author, Supplier<List<Batch>> plan, Function<Batch, WriteCounts> write) {
    Map<String, WriteCounts> byName = new LinkedHashMap<>();
    writeAs(author, () -> writeAll(plan.get(), write))
        .forEach(
            (element, counts) -> {
              statistics.note(element, counts.inserted());
              byName.put(element.name(), counts);
            });
    return byName;
  }

  private static Map<DimensionElement, WriteCounts> writeAll(
      List<Batch> batches, Function<Batch, WriteCounts> write) {
    Map<DimensionElement, WriteCounts> counts = new LinkedHashMap<>();
    batches.forEach(batch -> counts.merge(batch.element(), write.apply(batch), WriteCounts::plus));
    return counts;
  }

  private WriteCounts insert(Author author, Batch batch) {
    try (ReadAhead records = new ReadAhead(batch.records(), executor)) {
      return storages
          .of(batch.element())
          .insert(Iterables.transform(records, author::check), batch.mode());
    }
  }

  private WriteCounts checkStored(Author author, Batch batch) {
    try (ReadAhead records = new ReadAhead(batch.records(), executor)) {
      return author.checkStored(records, batch.mode(), storages.of(batch.element()));
    }
  }

  private <T> T writeAs(Author author, Supplier<T> write) {
    return retries.call(
        this::inNewTransaction,
        () -> {
          writer.name(author::name);
          return write.get();
        });
  }

  private <T> T inNewTransaction(Supplier<T> work) {
    return BeanBoundary.call(() -> bean.call(work));
  }
}

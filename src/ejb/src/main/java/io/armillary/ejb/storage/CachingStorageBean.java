package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.cache.RecordCaches;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Serves records from memory, as the caller's transaction would see them in the database. */
@Stateless
@Interceptors(BeanBoundary.class)
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class CachingStorageBean {
  @Inject private RecordCaches caches;

  public Map<List<Object>, DimensionRecord> records(DimensionElement element) {
    return caches.records(element);
  }

  /**
   * Asks the nested storage for what the cache lacks, since another node may just have written it.
   */
  public List<DimensionRecord> fetch(
      DimensionRecordStorage nested, Collection<DataCoordinate> dataIds) {
    DimensionElement element = nested.element();
    Map<List<Object>, DimensionRecord> cached =
        caches.isWritten(element) ? Map.of() : records(element);
    Set<DimensionRecord> found = new LinkedHashSet<>();
    List<DataCoordinate> missing = new ArrayList<>();
    for (DataCoordinate dataId : dataIds) {
      DimensionRecord record = cached.get(dataId.keyOf(element));
      if (record == null) {
        missing.add(dataId);
      } else {
        found.add(record);
      }
    }
    if (!missing.isEmpty()) {
      found.addAll(nested.fetch(missing));
    }
    return List.copyOf(found);
  }

  /** Needs no transaction, so it works in one that is marked for rollback too. */
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public void clear(DimensionElement element) {
    caches.invalidate(element);
  }
}

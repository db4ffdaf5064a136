package io.armillary.ejb.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.storage.RecordTables;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.List;
import java.util.Set;

/** Reads the records of views, through their {@code @Subselect} entities. */
@Stateless
@Interceptors(BeanBoundary.class)
public class ViewStorageBean {
  @Inject private RecordTables tables;

  public List<DimensionRecord> fetch(DimensionElement view, Set<List<Object>> keys) {
    return tables.fetch(view, keys);
  }
}

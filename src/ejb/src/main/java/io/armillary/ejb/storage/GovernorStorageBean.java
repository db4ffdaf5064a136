package io.armillary.ejb.storage;

import io.armillary.api.dimension.GovernorDimension;
import io.armillary.ejb.boundary.BeanBoundary;
import io.armillary.store.cache.RecordCaches;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.Set;

/** Serves the values of governors. */
@Stateless
@Interceptors(BeanBoundary.class)
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class GovernorStorageBean {
  @Inject private RecordCaches caches;

  public Set<String> values(GovernorDimension governor) {
    return caches.values(governor);
  }

  /** Reads the values again from the database, and returns them. */
  public Set<String> refresh(GovernorDimension governor) {
    caches.invalidate(governor);
    return caches.values(governor);
  }
}

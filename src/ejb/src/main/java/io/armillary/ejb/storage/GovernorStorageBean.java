package io.armillary.ejb.storage;

import io.armillary.api.dimension.GovernorDimension;
import io.armillary.store.cache.RecordCaches;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.util.Set;

/** Serves the values of governors. */
@Stateless
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class GovernorStorageBean {
  @Inject private RecordCaches caches;

  public Set<String> values(GovernorDimension governor) {
    return caches.values(governor);
  }

  public void refresh(GovernorDimension governor) {
    caches.invalidate(governor);
    caches.records(governor);
  }
}

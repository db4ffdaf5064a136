package io.armillary.ejb.storage;

import com.google.common.collect.ImmutableSortedSet;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.core.query.Values;
import io.armillary.ejb.registry.Registry;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.util.Set;

/** Serves the values of governors. */
@Stateless
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class GovernorStorageBean {
  @Inject private Registry registry;

  public Set<String> values(GovernorDimension governor) {
    return registry.caches().records(governor).keySet().stream()
        .map(key -> (String) key.get(0))
        .collect(ImmutableSortedSet.toImmutableSortedSet(Values::compare));
  }

  public void refresh(GovernorDimension governor) {
    registry.caches().clear(governor);
    registry.caches().records(governor);
  }
}

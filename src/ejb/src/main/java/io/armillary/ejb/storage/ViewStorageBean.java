package io.armillary.ejb.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.ejb.registry.Registry;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Set;

/** Reads the records of views, through their {@code @Subselect} entities. */
@Stateless
public class ViewStorageBean {
  @Inject private Registry registry;

  public List<DimensionRecord> fetch(DimensionElement view, Set<List<Object>> keys) {
    return registry.database().call(link -> registry.entities().fetch(link, view, keys));
  }
}

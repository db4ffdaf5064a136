package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import java.io.Serializable;
import java.util.List;

/**
 * The CDI event for new records, fired in the inserting transaction and qualified by {@link
 * Element}. An observer that throws undoes the insert. A large insert fires several.
 */
public record RecordsInserted(DimensionElement element, List<DimensionRecord> records)
    implements Serializable {
  public RecordsInserted {
    records = List.copyOf(records);
  }
}

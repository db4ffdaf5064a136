package io.armillary.api.definition;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import java.util.Map;

/** What a governor's record stands for, such as a sky map or a camera. It is immutable. */
public interface GovernorObject {
  /** Returns the governor's own record. */
  DimensionRecord record();

  /**
   * Returns the records that follow from the definition, by element.
   *
   * @return records of this governor value only. They may be made as they are read, and may be read
   *     more than once, and on another thread.
   */
  Map<DimensionElement, Iterable<DimensionRecord>> dependents();
}

package io.armillary.store.engine;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of one run of a query, as its {@link Projection} lays them out. It gives them once. */
interface FoundRows {
  void forEach(Consumer<@Nullable Object[]> action);

  default long count() {
    long[] rows = {0};
    forEach(row -> rows[0]++);
    return rows[0];
  }

  /** Returns the stored records of some keys, from the same snapshot as the rows. */
  List<DimensionRecord> records(DimensionElement element, Set<List<Object>> keys);
}

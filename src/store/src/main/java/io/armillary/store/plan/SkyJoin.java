package io.armillary.store.plan;

import com.google.common.collect.ImmutableSet;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Shape;

/**
 * An overlap test between the regions in two slots. A step can follow it from either to the other.
 *
 * @param exact whether regions that are near but do not overlap must be left out
 * @param text the test as an explanation shows it
 */
record SkyJoin(int from, int to, boolean exact, String text) {
  SkyJoin reversed() {
    return new SkyJoin(to, from, exact, text);
  }

  FilterStep asFilter() {
    return new FilterStep(
        ImmutableSet.of(from, to),
        row ->
            row[from] instanceof Region a
                && row[to] instanceof Region b
                && Shape.of(a).overlaps(Shape.of(b)),
        text);
  }
}

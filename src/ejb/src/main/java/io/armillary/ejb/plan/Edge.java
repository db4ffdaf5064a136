package io.armillary.ejb.plan;

import com.google.common.collect.ImmutableSet;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Shape;

/**
 * An overlap between the regions in two slots, which a step can follow from either to the other.
 *
 * @param exact whether regions that are only near must be left out
 */
record Edge(int from, int to, boolean exact, String text) {
  Edge reversed() {
    return new Edge(to, from, exact, text);
  }

  Check asCheck() {
    return new Check(
        ImmutableSet.of(from, to),
        row ->
            row[from] instanceof Region a
                && row[to] instanceof Region b
                && Shape.of(a).overlaps(Shape.of(b)),
        text);
  }
}

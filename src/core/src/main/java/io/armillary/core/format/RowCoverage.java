package io.armillary.core.format;

import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.core.sky.HealpixCover;
import io.armillary.core.sky.Pixelization;
import io.armillary.core.sky.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The true HEALPix pixels that a row covers: those that each of its regions touches. */
final class RowCoverage {
  private final List<Shape> shapes = new ArrayList<>();

  /** Takes a row whose fields are all regions. It covers nothing if one is unknown. */
  RowCoverage(Row row) {
    for (int i = 0; i < row.fields().size(); i++) {
      if (!(row.get(i) instanceof Region region)) {
        shapes.clear();
        return;
      }
      shapes.add(Shape.of(region));
    }
  }

  /** Returns about how many pixels {@link #pixels} looks at for one region. */
  double estimate(int order) {
    return shapes.stream().mapToDouble(Pixelization.healpix(order)::estimate).max().orElse(0);
  }

  /** Returns the pixels, in ascending order. */
  long[] pixels(int order) {
    return shapes.stream()
        .map(shape -> HealpixCover.cells(shape, order))
        .reduce(
            (a, b) ->
                Arrays.stream(a).filter(pixel -> Arrays.binarySearch(b, pixel) >= 0).toArray())
        .orElse(new long[0]);
  }
}

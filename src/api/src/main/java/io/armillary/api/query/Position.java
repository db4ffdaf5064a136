package io.armillary.api.query;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import org.jspecify.annotations.Nullable;

/**
 * A named place to cross-match.
 *
 * @param radius degrees around the point that a region need only touch
 * @param time if given, nanoseconds of TAI that a record's timespan must hold
 */
public record Position(String name, SkyPoint point, double radius, @Nullable Long time) {
  /** The column of an answer that holds the name of the position that a row matches. */
  public static final String COLUMN = "_position";

  public Position {
    Region.circle(point, radius);
  }

  public static Position of(String name, double ra, double dec) {
    return new Position(name, SkyPoint.of(ra, dec), 0, null);
  }
}

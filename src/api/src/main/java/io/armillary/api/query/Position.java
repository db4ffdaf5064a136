package io.armillary.api.query;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A named place on the sky, for {@link Query#crossMatch}.
 *
 * @param radius in degrees, from 0 to 180; a region matches if it comes this near to the point
 * @param time nanoseconds of TAI that a record's timespan must contain, or null for any time
 */
public record Position(String name, SkyPoint point, double radius, @Nullable Long time)
    implements Serializable {
  /** The column of an answer that holds the name of the position that a row matches. */
  public static final String COLUMN = "_position";

  public Position {
    Region.circle(point, radius);
  }

  /**
   * Returns a position with no radius and no time.
   *
   * @param ra the right ascension in degrees
   * @param dec the declination in degrees
   * @throws IllegalArgumentException as {@link SkyPoint#of} does
   */
  public static Position of(String name, double ra, double dec) {
    return new Position(name, SkyPoint.of(ra, dec), 0, null);
  }
}

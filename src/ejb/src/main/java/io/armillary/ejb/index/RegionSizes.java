package io.armillary.ejb.index;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Shape;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.sql.Sql;
import java.time.Duration;

/** How large the regions of each table tend to be. It guides speed, never an answer. */
public final class RegionSizes {
  private final Cache<String, Double> chords =
      CacheBuilder.newBuilder().expireAfterWrite(Duration.ofSeconds(10)).build();

  public double typicalChord(Link link, Sql table) {
    Double chord = chords.getIfPresent(table.toString());
    if (chord == null || chord == 0) {
      chord =
          link
              .list(
                  Sql.of("SELECT region FROM {} WHERE region IS NOT NULL LIMIT 16", table),
                  row -> Shape.of(Region.decode(row.getBytes(1))).cap().chord())
              .stream()
              .mapToDouble(Double::doubleValue)
              .average()
              .orElse(0);
      chords.put(table.toString(), chord);
    }
    return chord;
  }
}

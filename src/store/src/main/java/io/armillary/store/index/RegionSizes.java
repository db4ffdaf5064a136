package io.armillary.store.index;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Shape;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import java.time.Duration;

/** How large the regions of each table tend to be. It guides speed, never an answer. */
public final class RegionSizes {
  private final Cache<String, Double> chords =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofSeconds(10))
          .build();

  public double typicalChord(SqlSession session, Sql table) {
    Double chord = chords.getIfPresent(table.toString());
    if (chord == null || chord == 0) {
      chord =
          session
              .list(
                  Sql.of("SELECT region FROM {} t WHERE region IS NOT NULL LIMIT 16", table),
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

package io.armillary.ejb.service;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.error.RegistryException;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.schema.Inspection;
import io.armillary.ejb.sql.Cancellation;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.sql.Sql;
import io.armillary.ejb.table.Table;
import io.armillary.ejb.write.Statistics;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What an operator wants to know of a registry. */
@ApplicationScoped
public class Diagnostics {
  private static final long EXACT_UP_TO = 200_000;

  @Inject private Registry registry;

  /** Returns whether the primary and the replica both answer. */
  public boolean ready() {
    Function<Link, Boolean> ping = link -> link.exists(Sql.of("SELECT 1"));
    try {
      return registry.database().call(ping) && registry.database().query(new Cancellation(), ping);
    } catch (RegistryException e) {
      return false;
    }
  }

  /** Returns what is wrong with the schema, the parents and the sky index. */
  public List<String> check() {
    return registry
        .database()
        .call(
            link ->
                Inspection.problems(
                    link, registry.catalog(), registry.fixed(), registry.entities()));
  }

  /**
   * Returns how many records each element has: exactly, or for a large table as the database
   * estimates.
   */
  public Map<String, Long> recordCounts() {
    return registry
        .database()
        .query(
            new Cancellation(),
            link -> {
              Map<String, Long> counts = new LinkedHashMap<>();
              for (DimensionElement element : registry.universe().elements()) {
                Table table = registry.catalog().table(element);
                long known = element.hasOwnTable() ? Statistics.knownRows(link, table.name()) : 0;
                counts.put(
                    element.name(),
                    known > EXACT_UP_TO
                        ? known
                        : link.number(Sql.of("SELECT count(*) FROM {} t", table.source())));
              }
              return counts;
            });
  }

  public String skyIndex() {
    return registry.catalog().skyIndex().name();
  }

  public long cacheHits() {
    return registry.caches().hits();
  }

  public long cacheMisses() {
    return registry.caches().misses();
  }

  public long recordsAnnounced() {
    return registry.caches().announced();
  }
}

package io.armillary.store.registry;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.storage.VersionTuple;
import io.armillary.store.cache.CommitFollower;
import io.armillary.store.cache.RecordCaches;
import io.armillary.store.schema.IntegrityCheck;
import io.armillary.store.schema.SchemaInstaller;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.Database;
import io.armillary.store.sql.Sql;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import io.armillary.store.write.TableStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What an operator wants to know of a registry. */
public final class Diagnostics {
  private static final long EXACT_UP_TO = 200_000;

  private final Database database;
  private final Catalog catalog;
  private final VersionTuple version;
  private final VersionTuple newVersion;

  private final RecordCaches caches;
  private final CommitFollower follower;

  Diagnostics(
      Database database,
      SchemaInstaller.Installed installed,
      RecordCaches caches,
      CommitFollower follower) {
    this.database = database;
    this.catalog = installed.catalog();
    this.version = installed.version();
    this.newVersion = installed.requested();

    this.caches = caches;
    this.follower = follower;
  }

  public VersionTuple schemaVersion() {
    return version;
  }

  /** Returns the version that these settings would give a new registry. */
  public VersionTuple newSchemaVersion() {
    return newVersion;
  }

  /** Returns whether the primary and the replica both answer. */
  public boolean ready() {
    return database.answers();
  }

  /** Returns what is wrong with the schema, the parents and the sky index. */
  public List<String> check() {
    return database.call(session -> IntegrityCheck.problems(session, catalog));
  }

  /** Returns how many records each element has. For a large table it is an estimate. */
  public Map<String, Long> recordCounts() {
    return database.query(
        new Cancellation(),
        session -> {
          Map<String, Long> counts = new LinkedHashMap<>();
          for (DimensionElement element : catalog.universe().elements()) {
            ElementTable table = catalog.table(element);
            long known =
                (element.hasOwnTable() ? TableStatistics.knownRows(session, table.name()) : 0)
                    + table
                        .layers()
                        .map(layers -> TableStatistics.knownRows(session, layers.baseTable()))
                        .orElse(0L);
            counts.put(
                element.name(),
                known > EXACT_UP_TO
                    ? known
                    : session.number(Sql.of("SELECT count(*) FROM {} t", table.source())));
          }
          return counts;
        });
  }

  public String skyIndex() {
    return catalog.skyIndex().name();
  }

  public long cacheHits() {
    return caches.hits();
  }

  public long cacheMisses() {
    return caches.misses();
  }

  public long recordsAnnounced() {
    return follower.recordsInserted();
  }
}

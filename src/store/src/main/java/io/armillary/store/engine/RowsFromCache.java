package io.armillary.store.engine;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.store.scan.ScanPlan;
import io.armillary.store.scan.ScanPlanner;
import io.armillary.store.scan.ScanQuery;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.tile.HeldTables;
import io.armillary.store.tile.SkyCache;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a query on the sky cache. */
record RowsFromCache(Projection projection, ScanPlan plan, Cancellation cancellation)
    implements FoundRows {
  /** Returns the run, if the cache has all that it needs. */
  static Optional<FoundRows> of(
      Projection projection, ScanQuery scan, SkyCache.CacheUse cache, Cancellation cancellation) {
    BoundQuery query = projection.query();
    Optional<HeldTables> tables = cache.tables(scan.elements());
    if (tables.isEmpty()) {
      return Optional.empty();
    }
    List<BoundQuery.Order> order =
        query.limit() == BoundQuery.NO_LIMIT || !projection.hasDefiniteOrder()
            ? List.of()
            : query.order().stream()
                .filter(
                    key ->
                        !(key.term() instanceof Term.Reference reference
                            && Projection.isFixed(query, reference.column())))
                .toList();
    return new ScanPlanner(scan, projection.columns(), tables.get(), cache.demand())
        .plan(order, query.limit(), cancellation)
        .map(plan -> new RowsFromCache(projection, plan, cancellation));
  }

  @Override
  public void forEach(Consumer<@Nullable Object[]> action) {
    new RowFinisher(projection, cancellation)
        .run(plan::run, plan.layout(), plan.sortedBy(), action);
  }

  @Override
  public List<DimensionRecord> records(DimensionElement element, Set<List<Object>> keys) {
    throw new IllegalStateException("A query that attaches records must read the database.");
  }
}

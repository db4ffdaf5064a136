package io.armillary.ejb.service;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.query.BoundQuery;
import io.armillary.ejb.engine.Engine;
import io.armillary.ejb.registry.Registry;
import io.armillary.ejb.sql.Cancellation;
import io.armillary.ejb.sql.Sql;
import io.armillary.ejb.storage.Storages;
import io.armillary.ejb.table.Catalog;
import io.armillary.ejb.table.Table;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams records from one snapshot of the primary, element by element and parents first. */
@ApplicationScoped
public class Exporter {
  @Inject private Registry registry;
  @Inject private Storages storages;

  /** Streams every record, or those of a query with all that they need and populate. */
  public void forEachRecord(
      @Nullable BoundQuery query, Cancellation cancellation, Consumer<DimensionRecord> action) {
    Catalog catalog = registry.catalog();
    registry
        .database()
        .call(
            cancellation,
            link -> {
              link.execute(Sql.of("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"));
              Optional<ExportSelection> selection =
                  Optional.ofNullable(query)
                      .map(
                          asked ->
                              ExportSelection.of(
                                  link, catalog, new Engine(registry, storages), asked));
              for (Table table : catalog.ownTables()) {
                Sql rows = selection.map(chosen -> chosen.rows(table)).orElse(table.name());
                link.forEach(
                    Sql.of(
                        "SELECT {} FROM {} ORDER BY {}",
                        Sql.names(table.columns()),
                        rows,
                        Sql.names(table.primaryKey())),
                    table::read,
                    action);
              }
              return true;
            });
  }
}

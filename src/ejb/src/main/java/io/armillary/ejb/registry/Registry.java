package io.armillary.ejb.registry;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.storage.VersionTuple;
import io.armillary.ejb.cache.Peers;
import io.armillary.ejb.cache.RecordCaches;
import io.armillary.ejb.entity.Mapping;
import io.armillary.ejb.entity.RecordEntities;
import io.armillary.ejb.sql.Database;
import io.armillary.ejb.table.Catalog;

/**
 * An open registry.
 *
 * @param fixed the mapping of the tables that every registry has
 */
public record Registry(
    Database database,
    Catalog catalog,
    VersionTuple version,
    boolean readOnly,
    Mapping fixed,
    RecordEntities entities,
    RecordCaches caches,
    Peers peers) {
  public DimensionUniverse universe() {
    return catalog.universe();
  }

  public void checkWritable() {
    if (readOnly) {
      throw new ReadOnlyException("Cannot write: this server is read-only.");
    }
  }
}

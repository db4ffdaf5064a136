package io.armillary.ejb.storage;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The storage of every element, made when its universe is first used. */
final class Storages implements StorageLookup {
  private final Catalog catalog;
  private final Function<DimensionElement, DimensionRecordStorage> maker;
  private final Map<DimensionElement, DimensionRecordStorage> byElement = new ConcurrentHashMap<>();

  Storages(Catalog catalog, Function<DimensionElement, DimensionRecordStorage> maker) {
    this.catalog = catalog;
    this.maker = maker;
    makeAll(catalog.universe());
  }

  @Override
  public DimensionRecordStorage of(DimensionElement element) {
    if (!byElement.containsKey(element)) {
      if (!catalog.knows(element.universe())) {
        throw new NotFoundException(
            "Cannot find the storage of "
                + element
                + ": it is not an element of this registry's own universe.");
      }
      makeAll(element.universe());
    }
    return requireNonNull(byElement.get(element));
  }

  private synchronized void makeAll(DimensionUniverse universe) {
    universe.names().stream()
        .map(universe::element)
        .forEach(element -> byElement.computeIfAbsent(element, maker));
  }
}

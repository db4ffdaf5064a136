package io.armillary.ejb.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.store.storage.StorageLookup;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** The storage of every element. */
final class Storages implements StorageLookup {

  private final Map<DimensionElement, DimensionRecordStorage> byElement = new HashMap<>();

  Storages(DimensionUniverse universe, Function<DimensionElement, DimensionRecordStorage> maker) {

    universe.names().stream()
        .map(universe::element)
        .forEach(element -> byElement.put(element, maker.apply(element)));
  }

  @Override
  public DimensionRecordStorage of(DimensionElement element) {
    DimensionRecordStorage storage = byElement.get(element);
    if (storage == null) {
      throw new NotFoundException(
          "Cannot find the storage of "
              + element
              + ": it is not an element of this registry's own universe.");
    }
    return storage;
  }
}

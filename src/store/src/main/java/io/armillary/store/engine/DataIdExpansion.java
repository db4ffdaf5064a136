package io.armillary.store.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.core.universe.Descriptions;
import io.armillary.store.storage.StorageLookup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Follows a data ID's records to its implied keys. */
final class DataIdExpansion {
  private DataIdExpansion() {}

  static ExpandedDataId of(DataCoordinate dataId, StorageLookup storages) {
    DimensionGroup group = dataId.group();
    Map<String, Object> keys = new HashMap<>(dataId.values());
    Map<DimensionElement, DimensionRecord> records = new TreeMap<>();
    List<DimensionElement> waiting = new ArrayList<>(group.elements());
    while (!waiting.isEmpty()) {
      DimensionElement element =
          waiting.stream()
              .filter(next -> keys.keySet().containsAll(Descriptions.names(next.required())))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InvalidQueryException(
                          "Cannot expand the data ID "
                              + dataId
                              + ": it does not determine "
                              + waiting
                              + "."));
      waiting.remove(element);
      DataCoordinate key =
          DataCoordinate.of(
              element.minimalGroup(),
              Maps.filterKeys(keys, Descriptions.names(element.required())::contains));
      Optional<DimensionRecord> found = storages.of(element).fetchOne(key);
      if (found.isEmpty() && (element instanceof Dimension || element.alwaysJoin())) {
        throw new NotFoundException(
            "Cannot expand the data ID " + dataId + ": there is no " + element + " " + key + ".");
      }
      found.ifPresent(
          record -> {
            records.put(element, record);
            element.implied().forEach(implied -> learn(keys, implied, record, dataId));
          });
    }
    Map<String, DimensionRecord> byName = new LinkedHashMap<>();
    records.forEach((element, record) -> byName.put(element.name(), record));
    return new ExpandedDataId(DataCoordinate.of(group, keys), byName);
  }

  private static void learn(
      Map<String, Object> keys, Dimension implied, DimensionRecord record, DataCoordinate dataId) {
    Object value = requireNonNull(record.get(implied.name()));
    Object known = keys.putIfAbsent(implied.name(), value);
    if (known != null && !known.equals(value)) {
      throw new InvalidQueryException(
          "Cannot expand the data ID "
              + dataId
              + ": "
              + record
              + " has "
              + implied
              + " "
              + Words.show(value)
              + ", not "
              + Words.show(known)
              + ".");
    }
  }
}

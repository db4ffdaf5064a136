package io.armillary.ejb.storage;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DatabaseDimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.DatabaseDimensionOverlapStorage;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.Registration;
import io.armillary.ejb.boundary.BeanBoundary;
import java.util.Collection;
import java.util.List;

/** The handle on a view. */
final class ViewStorage extends DerivedStorage implements DatabaseDimensionRecordStorage {
  private final DatabaseDimensionElement element;
  private final ViewStorageBean bean;

  ViewStorage(DatabaseDimensionElement element, ViewStorageBean bean) {
    this.element = element;
    this.bean = bean;
  }

  @Override
  public DatabaseDimensionElement element() {
    return element;
  }

  @Override
  public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
    return BeanBoundary.call(() -> bean.fetch(element, TableStorage.keys(element, dataIds)));
  }

  @Override
  public Registration connect(DatabaseDimensionOverlapStorage overlaps) {
    throw refusal();
  }

  @Override
  String origin() {
    return "the values that " + element.definition().viewOf() + " implies, so write that";
  }
}

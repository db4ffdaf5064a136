package io.armillary.tests.container;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.ForwardingRecordStorage;
import io.armillary.api.storage.StorageKind;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** A deployer's own kind of storage, which hides the records that are marked secret. */
@ApplicationScoped
public class HidingKind implements StorageKind {
  @Override
  public String name() {
    return "lab.Hiding";
  }

  @Override
  public DatabaseDimensionRecordStorage wrap(DatabaseDimensionRecordStorage nested) {
    return new ForwardingRecordStorage(nested) {
      @Override
      public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
        return super.fetch(dataIds).stream()
            .filter(record -> Boolean.FALSE.equals(record.get("secret")))
            .toList();
      }

      @Override
      public Relation makeRelation() {
        return super.makeRelation().select(Column.of(element(), "secret"), Set.of(false));
      }
    };
  }
}

package io.armillary.tests.container;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.ForwardingGovernorStorage;
import io.armillary.api.storage.ForwardingRecordStorage;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import io.armillary.api.storage.StorageKind;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A deployer's own kind of storage, which hides the records whose configured flag is set. */
@ApplicationScoped
public class HidingKind implements StorageKind {
  @Override
  public String name() {
    return "lab.Hiding";
  }

  @Override
  public DatabaseDimensionRecordStorage wrap(
      DatabaseDimensionRecordStorage nested, Map<String, Object> config) {
    return new ForwardingRecordStorage(nested) {
      @Override
      public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
        return super.fetch(dataIds).stream()
            .filter(record -> Boolean.FALSE.equals(record.get((String) config.get("flag"))))
            .toList();
      }

      @Override
      public Relation makeRelation() {
        return unflagged(nested, config);
      }
    };
  }

  @Override
  public GovernorDimensionRecordStorage wrapGovernor(
      GovernorDimensionRecordStorage nested, Map<String, Object> config) {
    return new ForwardingGovernorStorage(nested) {
      @Override
      public Relation makeRelation() {
        return unflagged(nested, config);
      }
    };
  }

  private static Relation unflagged(DimensionRecordStorage nested, Map<String, Object> config) {
    return nested
        .makeRelation()
        .select(Column.of(nested.element(), (String) config.get("flag")), Set.of(false));
  }
}

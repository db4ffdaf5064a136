package io.armillary.tests.container;

import java.util.Map;
import io.armillary.api.storage.ForwardingGovernorStorage;
import java.util.Collection;
import io.armillary.api.dimension.DimensionRecord;
import java.util.Set;
import io.armillary.api.storage.GovernorDimensionRecordStorage;
import java.util.List;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.relation.Column;
import io.armillary.api.dimension.DataCoordinate;
import jakarta.enterprise.context.ApplicationScoped;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.StorageKind;
import io.armillary.api.storage.ForwardingRecordStorage;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;

/** A deployer's own kind of storage, which hides the records whose configured flag is set. */
@ApplicationScoped
public class HidingKind implements StorageKind {
  @Override
  public String name() {
    return "lab.Hiding";
  }

  @Override
  public DatabaseDimensionRecordStorage wrap(DatabaseDimensionRecordStorage nested, Map<String, Object> config) {
    return new ForwardingRecordStorage(nested) {
      @Override
      public List<DimensionRecord> fetch(Collection<DataCoordinate> dataIds) {
        return super.fetch(dataIds).stream().filter(record -> Boolean.FALSE.equals(record.get((String) config.get("flag")))).toList();
      }

      @Override
      public Relation makeRelation() {
        return unflagged(nested, config);
      }
    };
  }

  @Override
  public GovernorDimensionRecordStorage wrapGovernor(GovernorDimensionRecordStorage nested, Map<String, Object> config) {
    return new ForwardingGovernorStorage(nested) {
      @Override
      public Relation makeRelation() {
        return unflagged(nested, config);
      }
    };
  }

  private static Relation unflagged(DimensionRecordStorage nested, Map<String, Object> config) {
    return nested.makeRelation().select(Column.of(nested.element(), (String) config.get("flag")), Set.of(false));
  }
}

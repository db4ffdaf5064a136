package io.armillary.tests.container;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.DatabaseDimensionRecordStorage;
import io.armillary.api.storage.ForwardingRecordStorage;
import io.armillary.api.storage.StorageKind;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Map;
import java.util.Optional;

/** A deployer's own kind of storage, whose spatial joins are those that a combination lists. */
@ApplicationScoped
public class ListedOverlapsKind implements StorageKind {
  @Override
  public String name() {
    return "lab.Listed";
  }

  @Override
  public DatabaseDimensionRecordStorage wrap(
      DatabaseDimensionRecordStorage nested, Map<String, Object> config) {
    return new ForwardingRecordStorage(nested) {
      @Override
      public Optional<Relation> makeSpatialJoinRelation(DimensionElement other) {
        return Optional.ofNullable((String) ((Map<?, ?>) config.get("overlaps")).get(other.name()))
            .map(name -> new Relation.Records(other.universe().element(name)));
      }
    };
  }
}

package io.armillary.api.storage;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.relation.Relation;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

public interface DimensionRecordStorageManager {
  String JNDI_NAME = "java:global/dimensions/manager";

  DimensionUniverse universe();

  Optional<DimensionRecordStorage> get(String element);

  DimensionRecordStorage storage(String element);

  GovernorDimensionRecordStorage governorStorage(String governor);

  DatabaseDimensionRecordStorage databaseStorage(String element);

  DimensionRecordStorage register(DimensionElement element);

  void clearCaches();

  long saveDimensionGroup(DimensionGroup group);

  DimensionGroup loadDimensionGroup(long key);

  Relation.Overlap makeSpatialJoinRelation(
      String first, String second, Map<String, Set<String>> governorConstraints);

  long tai(Instant instant);

  String extensionName();

  List<VersionTuple> currentVersions();

  VersionTuple schemaVersion();

  void checkCompatibility(VersionTuple stored, boolean update);

  VersionTuple newSchemaVersion();

  VersionTuple checkNewSchemaVersion(VersionTuple requested);
}

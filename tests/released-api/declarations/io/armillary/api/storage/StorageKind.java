package io.armillary.api.storage;

public interface StorageKind {
  String name();

  DatabaseDimensionRecordStorage wrap(DatabaseDimensionRecordStorage nested);
}

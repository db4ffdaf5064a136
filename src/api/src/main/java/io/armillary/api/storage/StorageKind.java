package io.armillary.api.storage;

/**
 * A kind of storage that a deployer adds as a CDI bean.
 *
 * <p>The {@code storage} section of an element in the universe file chooses it by name.
 */
public interface StorageKind {
  /** Returns the {@code cls} that chooses this kind. */
  String name();

  /** Makes the storage of one element around the storage that is nested in it. */
  DatabaseDimensionRecordStorage wrap(DatabaseDimensionRecordStorage nested);
}

package io.armillary.api.storage;

import io.armillary.api.error.InvalidUniverseException;
import java.util.Map;

/**
 * A kind of storage that a deployer adds as a CDI bean, and a universe's {@code storage} section
 * names. It overrides one form of {@code wrap}, or {@link #wrapGovernor}, or both.
 */
public interface StorageKind {
  /** Returns the {@code cls} that chooses this kind. */
  String name();

  /**
   * Makes the storage of one element around the storage that is nested in it.
   *
   * @return usually a {@link ForwardingRecordStorage}
   */
  default DatabaseDimensionRecordStorage wrap(DatabaseDimensionRecordStorage nested) {
    throw new InvalidUniverseException(
        "Cannot make the storage of "
            + nested.element()
            + ": the kind "
            + name()
            + " backs only governors.");
  }

  /**
   * Makes the storage of one element, for a kind that takes a configuration.
   *
   * @param config the members of the kind's section in the universe, other than {@code cls} and
   *     {@code nested}; each value is a string, a list or a map
   * @throws InvalidUniverseException if the configuration is wrong, which stops the deployment
   */
  default DatabaseDimensionRecordStorage wrap(
      DatabaseDimensionRecordStorage nested, Map<String, Object> config) {
    return wrap(nested);
  }

  /**
   * Makes the storage of a governor around the storage that is nested in it.
   *
   * @param config as for {@link #wrap(DatabaseDimensionRecordStorage, Map)}
   * @return usually a {@link ForwardingGovernorStorage}
   */
  default GovernorDimensionRecordStorage wrapGovernor(
      GovernorDimensionRecordStorage nested, Map<String, Object> config) {
    throw new InvalidUniverseException(
        "Cannot make the storage of "
            + nested.element()
            + ": the kind "
            + name()
            + " backs no governor.");
  }
}

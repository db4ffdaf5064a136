package io.armillary.api.definition;

import io.armillary.api.dimension.DimensionUniverse;
import java.util.Map;

/** A kind of definition, as a CDI bean. A definition's {@code kind} chooses it by name. */
public interface DefinitionKind {
  /** Returns the {@code kind} that chooses this bean. */
  String name();

  /**
   * Makes the object that a definition describes. The same settings must give the same records.
   *
   * @param settings the definition's members. A value is a string, a number, a boolean, or a list
   *     or map of such values, and is never null.
   * @throws IllegalArgumentException naming the setting at fault, or what the universe lacks
   */
  GovernorObject create(DimensionUniverse universe, Map<String, Object> settings);
}

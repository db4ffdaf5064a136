package io.armillary.api.definition;

import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.NotFoundException;
import java.util.Optional;

/**
 * The objects that a registry's stored definitions describe.
 *
 * <p>Inject it, or look up {@link #JNDI_NAME}.
 */
public interface GovernorObjects {
  String JNDI_NAME = "java:global/dimensions/objects";

  /**
   * Returns the object of a governor value, if that value has a definition.
   *
   * @throws NotFoundException if the universe has no such governor
   * @throws InvalidRecordException if the definition's kind is not deployed, or now refuses it
   */
  Optional<GovernorObject> find(String governor, String value);
}

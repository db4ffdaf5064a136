package io.armillary.ejb.definition;

import io.armillary.api.definition.DefinitionKind;
import io.armillary.core.camera.CameraKind;
import io.armillary.core.skymap.RingsKind;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;

/** Makes beans of the kinds that Armillary ships. */
@Dependent
public class DefinitionKinds {
  @Produces
  DefinitionKind rings() {
    return new RingsKind();
  }

  @Produces
  DefinitionKind camera() {
    return new CameraKind();
  }
}

package io.armillary.ejb.definition;

import io.armillary.api.definition.GovernorObject;
import io.armillary.api.definition.GovernorObjects;
import jakarta.ejb.EJB;
import jakarta.ejb.Local;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.util.Optional;

/** The objects of governor values, as other modules find them. */
@Stateless
@Local(GovernorObjects.class)
@EJB(
    name = GovernorObjects.JNDI_NAME,
    beanInterface = GovernorObjects.class,
    beanName = "GovernorObjectsBean")
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class GovernorObjectsBean implements GovernorObjects {
  @Inject private Definitions definitions;

  @Override
  public Optional<GovernorObject> find(String governor, String value) {
    return definitions.find(governor, value);
  }
}

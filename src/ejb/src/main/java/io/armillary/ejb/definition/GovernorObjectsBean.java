package io.armillary.ejb.definition;

import io.armillary.api.definition.GovernorObject;
import io.armillary.api.definition.GovernorObjects;
import io.armillary.ejb.boundary.BeanBoundary;
import jakarta.ejb.Local;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptors;
import java.util.Optional;

/** The objects of governor values, behind {@code EntryPointsBean}. */
@Stateless
@Local(GovernorObjects.class)
@Typed
@Interceptors(BeanBoundary.class)
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class GovernorObjectsBean implements GovernorObjects {
  @Inject private Definitions definitions;

  @Override
  public Optional<GovernorObject> find(String governor, String value) {
    return definitions.find(governor, value);
  }
}

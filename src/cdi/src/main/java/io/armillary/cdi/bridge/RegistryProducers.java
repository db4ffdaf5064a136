package io.armillary.cdi.bridge;

import io.armillary.api.definition.GovernorObjects;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.storage.DimensionRecordStorageManager;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Makes the registry's interfaces injectable, by looking them up in JNDI. */
@Dependent
public class RegistryProducers {
  @Produces
  static DimensionRecordStorageManager manager() {
    return lookUp(DimensionRecordStorageManager.JNDI_NAME, DimensionRecordStorageManager.class);
  }

  @Produces
  static DimensionQueries queries() {
    return lookUp(DimensionQueries.JNDI_NAME, DimensionQueries.class);
  }

  @Produces
  static GovernorObjects objects() {
    return lookUp(GovernorObjects.JNDI_NAME, GovernorObjects.class);
  }

  @SuppressWarnings("BanJNDI") // The names are constants.
  private static <T> T lookUp(String name, Class<T> type) {
    try {
      return type.cast(InitialContext.doLookup(name));
    } catch (NamingException e) {
      throw new UnavailableException(
          "Cannot find " + name + ": deploy Armillary before this module.", e);
    }
  }
}

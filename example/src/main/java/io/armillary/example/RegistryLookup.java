package io.armillary.example;

import io.armillary.api.query.DimensionQueries;
import io.armillary.api.storage.DimensionRecordStorageManager;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Finds the registry, which is another deployment on the same server. */
final class RegistryLookup {
  private RegistryLookup() {}

  static DimensionRecordStorageManager manager() {
    return lookUp(DimensionRecordStorageManager.JNDI_NAME, DimensionRecordStorageManager.class);
  }

  static DimensionQueries queries() {
    return lookUp(DimensionQueries.JNDI_NAME, DimensionQueries.class);
  }

  @SuppressWarnings("BanJNDI") // The names are constants.
  private static <T> T lookUp(String name, Class<T> type) {
    try {
      return type.cast(InitialContext.doLookup(name));
    } catch (NamingException e) {
      throw new IllegalStateException("Armillary is not deployed.", e);
    }
  }
}

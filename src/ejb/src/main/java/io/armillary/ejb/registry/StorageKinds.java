package io.armillary.ejb.registry;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidUniverseException;
import io.armillary.api.storage.StorageKind;
import jakarta.enterprise.inject.Instance;
import java.util.List;
import java.util.Set;

/** The kinds of storage that a deployer has added. */
public final class StorageKinds {
  private static final Set<String> BUILT_IN =
      Set.of(
          ElementDefinition.TABLE,
          ElementDefinition.VIEW,
          ElementDefinition.GOVERNOR,
          ElementDefinition.CACHING);

  private StorageKinds() {}

  static void check(DimensionUniverse universe, Instance<StorageKind> kinds) {
    for (DimensionElement element : universe.elements()) {
      element.definition().storage().stream()
          .filter(name -> !BUILT_IN.contains(name))
          .forEach(name -> named(name, element, kinds));
    }
  }

  public static StorageKind named(String name, DimensionElement user, Instance<StorageKind> kinds) {
    List<StorageKind> found = kinds.stream().filter(kind -> kind.name().equals(name)).toList();
    if (found.size() != 1) {
      throw new InvalidUniverseException(
          "Cannot make the storage of "
              + user
              + ": it needs one StorageKind bean named "
              + Words.show(name)
              + ", and there are "
              + found.size()
              + ".");
    }
    return found.get(0);
  }
}

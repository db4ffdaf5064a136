package io.armillary.ejb.registry;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidUniverseException;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.StorageKind;
import jakarta.enterprise.inject.Instance;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The kinds of storage that a deployer has added. */
public final class StorageKinds {
  private static final Set<String> BUILT_IN =
      Set.of(
          ElementDefinition.TABLE,
          ElementDefinition.VIEW,
          ElementDefinition.GOVERNOR,
          ElementDefinition.CACHING);

  /** One of a kind's methods that wrap a storage. */
  @FunctionalInterface
  public interface Wrapping<T> {
    T apply(StorageKind kind, T nested, Map<String, Object> config);
  }

  private StorageKinds() {}

  static void check(DimensionUniverse universe, Instance<StorageKind> kinds) {
    for (DimensionElement element : universe.elements()) {
      element.definition().storage().stream()
          .filter(name -> !BUILT_IN.contains(name))
          .forEach(name -> named(name, element, kinds));
    }
  }

  /** Wraps an element's built-in storage in the deployer's kinds that it names, innermost first. */
  public static <T extends DimensionRecordStorage> T wrap(
      T builtIn, Instance<StorageKind> kinds, Wrapping<T> wrapping) {
    ElementDefinition definition = builtIn.element().definition();
    T storage = builtIn;
    for (String name : Lists.reverse(definition.storage())) {
      if (!BUILT_IN.contains(name)) {
        storage =
            wrapping.apply(
                named(name, builtIn.element(), kinds),
                storage,
                definition.storageConfig().getOrDefault(name, Map.of()));
      }
    }
    return storage;
  }

  private static StorageKind named(
      String name, DimensionElement user, Instance<StorageKind> kinds) {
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

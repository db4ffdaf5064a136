package io.armillary.core.universe;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.dimension.UniverseDefinition;
import io.armillary.core.record.RecordJson;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes a universe as the JSON that {@link UniverseFile} reads. */
public final class UniverseText {
  private UniverseText() {}

  public static String of(DimensionUniverse universe) {
    UniverseDefinition definition = universe.definition();
    Map<String, @Nullable Object> skypix = new LinkedHashMap<>();
    skypix.put("common", definition.commonSkyPix());
    for (SkyPixSystem system : definition.skyPixSystems()) {
      String scheme = system.scheme() == SkyPixSystem.Scheme.HTM ? "Htm" : "Healpix";
      skypix.put(
          system.name(),
          ImmutableMap.of(
              "class", "lsst.sphgeom." + scheme + "Pixelization", "max_level", system.maxLevel()));
    }
    return new String(
        RecordJson.bytes(
            ImmutableMap.of(
                "namespace", definition.namespace(),
                "version", definition.version(),
                "skypix", skypix,
                "elements",
                    definition.elements().stream()
                        .collect(
                            ImmutableMap.toImmutableMap(
                                ElementDefinition::name, UniverseText::element)),
                "topology",
                    ImmutableMap.of(
                        "spatial",
                        Descriptions.families(universe, TopologicalSpace.SPATIAL),
                        "temporal",
                        Descriptions.families(universe, TopologicalSpace.TEMPORAL)))),
        UTF_8);
  }

  private static Map<String, @Nullable Object> element(ElementDefinition element) {
    Map<String, @Nullable Object> storage = null;
    for (String kind : Lists.reverse(element.storage())) {
      Map<String, @Nullable Object> outer =
          new TreeMap<>(element.storageConfig().getOrDefault(kind, Map.of()));
      outer.put("cls", kind);
      outer.put("nested", storage);
      storage = outer;
    }
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("doc", element.doc());
    tree.put("keys", element.keys().stream().map(Descriptions::of).toList());
    tree.put("metadata", element.metadata().stream().map(Descriptions::of).toList());
    tree.put("requires", element.requires());
    tree.put("implies", element.implies());
    tree.put("always_join", element.alwaysJoin());
    tree.put("populated_by", element.populatedBy());
    tree.put("implied_union_target", element.viewOf());
    tree.put("storage", storage);
    return tree;
  }
}

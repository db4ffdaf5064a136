package io.armillary.web.butler;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.core.universe.ButlerFields;
import io.armillary.core.universe.Descriptions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A universe as the client's configuration model has it. */
final class ButlerUniverse {
  private ButlerUniverse() {}

  static Map<String, Object> toTree(DimensionUniverse universe) {
    Map<String, Object> systems = new LinkedHashMap<>();
    for (SkyPixSystem system : universe.definition().skyPixSystems()) {
      String scheme = system.scheme() == SkyPixSystem.Scheme.HTM ? "Htm" : "Healpix";
      systems.put(
          system.name(),
          ImmutableMap.of(
              "class",
              "lsst.sphgeom." + scheme + "Pixelization",
              "min_level",
              1,
              "max_level",
              system.maxLevel()));
    }
    String common = universe.definition().commonSkyPix();
    if (common == null) {
      throw ButlerErrors.error(
          "unimplemented_query",
          "Cannot describe this universe to a Butler: it names no skypix.common.");
    }
    return ImmutableMap.of(
        "version",
        universe.version(),
        "namespace",
        universe.namespace(),
        "skypix",
        ImmutableMap.of("common", common, "systems", systems),
        "elements",
        universe.elements().stream()
            .collect(ImmutableMap.toImmutableMap(DimensionElement::name, ButlerUniverse::element)),
        "topology",
        ImmutableMap.of(
            "spatial",
            Descriptions.families(universe, TopologicalSpace.SPATIAL),
            "temporal",
            Descriptions.families(universe, TopologicalSpace.TEMPORAL)));
  }

  private static Map<String, @Nullable Object> element(DimensionElement element) {
    ElementDefinition definition = element.definition();
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("doc", definition.doc());
    tree.put("keys", definition.keys().stream().map(key -> field(key, false)).toList());
    tree.put("requires", definition.requires());
    tree.put("implies", definition.implies());
    tree.put(
        "metadata",
        definition.metadata().stream()
            .map(field -> field(field, ButlerFields.isNullable(element, field)))
            .toList());
    tree.put("is_cached", element.isCached());
    tree.put("implied_union_target", definition.viewOf());
    tree.put("governor", definition.isGovernor());
    tree.put("always_join", definition.alwaysJoin());
    tree.put("populated_by", definition.populatedBy());
    tree.put("storage", null);
    return tree;
  }

  /** The client demands the length of each string and hash. */
  private static Map<String, Object> field(FieldSpec field, boolean nullable) {
    boolean sized = field.type() == FieldType.STRING || field.type() == FieldType.HASH;
    int length = !sized ? 0 : field.length() > 0 ? field.length() : field.maxLength();
    return Descriptions.of(
        new FieldSpec(field.name(), field.type(), length, nullable, field.doc()));
  }
}

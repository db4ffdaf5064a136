package io.armillary.core.universe;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.TopologicalFamily;
import io.armillary.api.dimension.TopologicalSpace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Elements and groups as trees of plain values, for JSON. */
public final class Descriptions {
  private Descriptions() {}

  public static List<Map<String, @Nullable Object>> of(DimensionUniverse universe) {
    return universe.elements().stream().map(Descriptions::of).toList();
  }

  public static Map<String, @Nullable Object> of(DimensionElement element) {
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("name", element.name());
    tree.put("doc", element.documentation());
    tree.put("required", names(element.required()));
    tree.put("implied", names(element.implied()));
    tree.put("governor", element.governor().map(Dimension::name).orElse(null));
    tree.put("minimal_group", element.minimalGroup().names());
    tree.put("view_of", element.definition().viewOf());
    tree.put("spatial", element.spatial().map(TopologicalFamily::name).orElse(null));
    tree.put("temporal", element.temporal().map(TopologicalFamily::name).orElse(null));
    tree.put("has_own_table", element.hasOwnTable());
    tree.put("always_join", element.alwaysJoin());
    tree.put("is_cached", element.isCached());
    tree.put("defines_relationships", element.definesRelationships());
    tree.put("populated_by", element.populatedBy().map(Dimension::name).orElse(null));
    if (element instanceof Dimension dimension) {
      tree.put("primary_key", dimension.primaryKey().name());
      tree.put("alternate_keys", dimension.alternateKeys().stream().map(FieldSpec::name).toList());
    }
    tree.put("fields", element.recordType().fields().stream().map(Descriptions::of).toList());
    return tree;
  }

  public static Map<String, Object> of(DimensionGroup group) {
    return ImmutableMap.of(
        "names",
        group.names(),
        "required",
        names(group.required()),
        "implied",
        names(group.implied()),
        "elements",
        names(group.elements()));
  }

  /**
   * Returns a field's name, type, length, nullness and doc, under the keys that universe files use.
   */
  public static Map<String, Object> of(FieldSpec field) {
    Map<String, Object> tree =
        new LinkedHashMap<>(
            ImmutableMap.of(
                "name",
                field.name(),
                "type",
                field.type().toString(),
                "nullable",
                field.nullable(),
                "doc",
                field.doc()));
    if (field.length() > 0) {
      tree.put(field.type() == FieldType.HASH ? "nbytes" : "length", field.length());
    }
    return tree;
  }

  /** Returns the members of each declared family of one kind, by its name. */
  public static Map<String, List<String>> families(
      DimensionUniverse universe, TopologicalSpace space) {
    return universe.definition().families().stream()
        .filter(family -> family.space() == space)
        .collect(ImmutableMap.toImmutableMap(TopologicalFamily::name, TopologicalFamily::members));
  }

  public static List<String> names(List<? extends DimensionElement> elements) {
    return elements.stream().map(DimensionElement::name).toList();
  }
}

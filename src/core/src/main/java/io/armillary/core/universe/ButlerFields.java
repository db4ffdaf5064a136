package io.armillary.core.universe;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import java.util.Set;

/** Where the Butler's schemas are stricter than its databases, and so than ours. */
public final class ButlerFields {
  /** The metadata that each universe of the Butler's own namespace declares to be not nullable. */
  private static final Set<String> DECLARED = Set.of("patch.cell_x", "patch.cell_y");

  private ButlerFields() {}

  /** Returns whether a field may be null in the Butler's Arrow schema and in its client's types. */
  public static boolean isNullable(DimensionElement element, FieldSpec field) {
    boolean declared =
        element.universe().namespace().equals(UniverseFile.STANDARD_NAMESPACE)
            && DECLARED.contains(element + "." + field.name());
    return field.nullable()
        && !declared
        && element.definition().keys().stream().noneMatch(key -> key.name().equals(field.name()));
  }
}

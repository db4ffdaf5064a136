package io.armillary.api.dimension;

import java.util.List;
import org.jspecify.annotations.Nullable;

public record ElementDefinition(
    String name,
    String doc,
    List<FieldSpec> keys,
    List<FieldSpec> metadata,
    List<String> requires,
    List<String> implies,
    boolean alwaysJoin,
    @Nullable String populatedBy,
    @Nullable String viewOf,
    List<String> storage) {
  public static final String TABLE = "table";
  public static final String VIEW = "view";
  public static final String GOVERNOR = "governor";
  public static final String CACHING = "caching";

  public ElementDefinition {}

  public boolean isGovernor() {
    throw null;
  }
}

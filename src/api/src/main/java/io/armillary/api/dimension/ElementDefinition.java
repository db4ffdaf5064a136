package io.armillary.api.dimension;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a universe file says of one element.
 *
 * @param keys the primary key, then the alternate keys; none for a combination
 * @param viewOf the element whose implied values are this dimension's records
 * @param storage the kinds of storage, outermost first, ending in {@link #TABLE}, {@link #VIEW} or
 *     {@link #GOVERNOR}
 */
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

  public ElementDefinition {
    keys = List.copyOf(keys);
    metadata = List.copyOf(metadata);
    requires = List.copyOf(requires);
    implies = List.copyOf(implies);
    storage = List.copyOf(storage);
  }

  public boolean isGovernor() {
    return storage.contains(GOVERNOR);
  }

  List<String> dependencies() {
    return Stream.concat(requires.stream(), implies.stream()).toList();
  }
}

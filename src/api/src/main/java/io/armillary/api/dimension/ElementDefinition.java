package io.armillary.api.dimension;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a universe file says of one element.
 *
 * @param keys the primary key, then the alternate keys; none for a combination
 * @param metadata the fields that are neither keys, region nor timespan
 * @param requires the names of the dimensions whose keys are part of a record's key
 * @param implies the names of the other dimensions whose keys a record holds
 * @param alwaysJoin whether every query that holds the required dimensions joins this element
 * @param populatedBy for a combination, the dimension with whose records its own are exported
 * @param viewOf for a view, the element that implies it and so supplies its values
 * @param storage the kinds of storage, outermost first, ending in {@link #TABLE}, {@link #VIEW} or
 *     {@link #GOVERNOR}
 * @param storageConfig for a deployer's kind of storage, the other members of its section; each
 *     value is a string, a list or a map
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
    List<String> storage,
    Map<String, Map<String, Object>> storageConfig)
    implements Serializable {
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
    // A serialized definition may lack it.
    storageConfig = Map.copyOf(Objects.requireNonNullElse(storageConfig, Map.of()));
  }

  /** Makes a definition whose kinds of storage have no configuration. */
  public ElementDefinition(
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
    this(
        name,
        doc,
        keys,
        metadata,
        requires,
        implies,
        alwaysJoin,
        populatedBy,
        viewOf,
        storage,
        Map.of());
  }

  public boolean isGovernor() {
    return storage.contains(GOVERNOR);
  }

  List<String> dependencies() {
    return Stream.concat(requires.stream(), implies.stream()).toList();
  }
}

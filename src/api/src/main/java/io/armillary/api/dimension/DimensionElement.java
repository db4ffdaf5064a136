package io.armillary.api.dimension;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Something that has records: a dimension, or a combination of dimensions. Ordered as in its
 * universe.
 */
public sealed interface DimensionElement extends Comparable<DimensionElement>
    permits Dimension, DimensionCombination, DatabaseDimensionElement {
  /** Returns the element whose {@link #toSimple} is {@code simple}. */
  static DimensionElement fromSimple(String simple, DimensionUniverse universe) {
    return universe.element(simple);
  }

  /** Returns the element whose {@link #toJson} is {@code json}. */
  static DimensionElement fromJson(String json, DimensionUniverse universe) {
    String text = json.strip();
    if (text.length() < 2 || !text.startsWith("\"") || !text.endsWith("\"")) {
      throw new IllegalArgumentException(
          "Cannot read an element from " + Words.show(json) + ": it is not a JSON string.");
    }
    return universe.element(text.substring(1, text.length() - 1));
  }

  String name();

  DimensionUniverse universe();

  String documentation();

  ElementDefinition definition();

  /** Returns the dimensions whose keys identify a record. A dimension is the last of its own. */
  List<Dimension> required();

  /** Returns the other dimensions that each record names directly. */
  List<Dimension> implied();

  /** Returns the required dimensions, then the implied ones. */
  List<Dimension> dimensions();

  /** Returns the smallest group that holds this element. */
  DimensionGroup minimalGroup();

  /** Returns the governor that this element requires, or is. */
  Optional<GovernorDimension> governor();

  /** Returns the fields that are neither keys, region nor timespan. */
  default List<FieldSpec> metadata() {
    return definition().metadata();
  }

  /** Returns the type that makes and checks this element's records, and lists their fields. */
  RecordType recordType();

  Map<TopologicalSpace, TopologicalFamily> topology();

  default Optional<TopologicalFamily> spatial() {
    return Optional.ofNullable(topology().get(TopologicalSpace.SPATIAL));
  }

  default Optional<TopologicalFamily> temporal() {
    return Optional.ofNullable(topology().get(TopologicalSpace.TEMPORAL));
  }

  /** Returns whether the database holds the records, in a table or as a view of one. */
  default boolean hasTable() {
    return true;
  }

  /** Returns whether records can be written: false for views and sky pixels. */
  default boolean hasOwnTable() {
    return hasTable() && definition().viewOf() == null;
  }

  /** Returns the element whose implied values are this one's records. */
  default Optional<DimensionElement> viewOf() {
    return Optional.ofNullable(definition().viewOf()).map(universe()::element);
  }

  /** Returns whether every query that holds its required dimensions joins this element. */
  default boolean alwaysJoin() {
    return definition().alwaysJoin();
  }

  /** Returns whether the records restrict which values of other dimensions go together. */
  default boolean definesRelationships() {
    return alwaysJoin() || !implied().isEmpty();
  }

  /** Returns whether all the records are kept in memory. */
  default boolean isCached() {
    return definition().isGovernor() || definition().storage().contains(ElementDefinition.CACHING);
  }

  /** Returns the dimension whose records bring this element's with them. */
  default Optional<Dimension> populatedBy() {
    return this instanceof Dimension self
        ? Optional.of(self)
        : Optional.ofNullable(definition().populatedBy()).map(universe()::dimension);
  }

  default String toSimple() {
    return name();
  }

  default String toJson() {
    return '"' + name() + '"';
  }
}

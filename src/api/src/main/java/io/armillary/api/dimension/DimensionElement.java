package io.armillary.api.dimension;

import io.armillary.api.error.NotFoundException;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Something that has records: a dimension, or a combination of dimensions.
 *
 * <p>Elements of one universe compare by their order in it, parents first.
 */
@JsonbTypeSerializer(DimensionSerializers.OfElement.class)
public sealed interface DimensionElement extends Comparable<DimensionElement>, Serializable
    permits Dimension, DimensionCombination, DatabaseDimensionElement {
  /**
   * Returns the element whose {@link #toSimple} is {@code simple}.
   *
   * @throws NotFoundException if the universe has no element of that name
   */
  static DimensionElement fromSimple(String simple, DimensionUniverse universe) {
    return universe.element(simple);
  }

  /**
   * Returns the element whose {@link #toJson} is {@code json}.
   *
   * @throws IllegalArgumentException if the text is not a JSON string
   * @throws NotFoundException if the universe has no element of that name
   */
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

  /**
   * Returns the dimensions whose keys identify a record. For a dimension, the list ends with that
   * dimension itself.
   */
  List<Dimension> required();

  /** Returns the dimensions that a record names outside its key, such as a visit's filter. */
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

  /** Returns the spatial and the temporal family that this element belongs to, if any. */
  Map<TopologicalSpace, TopologicalFamily> topology();

  /** Returns this element's spatial family. Its records have a region exactly if there is one. */
  default Optional<TopologicalFamily> spatial() {
    return Optional.ofNullable(topology().get(TopologicalSpace.SPATIAL));
  }

  /**
   * Returns this element's temporal family. Its records have a timespan exactly if there is one.
   */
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

  /**
   * Returns, for a view, the element whose records supply its values: {@code physical_filter} for
   * {@code band}.
   */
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

  /**
   * Returns the dimension with whose records this element's are exported: a dimension itself, or
   * the {@code populated_by} of a combination.
   */
  default Optional<Dimension> populatedBy() {
    return this instanceof Dimension self
        ? Optional.of(self)
        : Optional.ofNullable(definition().populatedBy()).map(universe()::dimension);
  }

  /** Returns the name, from which {@link #fromSimple} finds the element again. */
  default String toSimple() {
    return name();
  }

  /** Returns the name as a JSON string, from which {@link #fromJson} finds the element again. */
  default String toJson() {
    return '"' + name() + '"';
  }
}

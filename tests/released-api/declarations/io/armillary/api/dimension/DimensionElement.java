package io.armillary.api.dimension;

import java.util.List;
import java.util.Map;
import java.util.Optional;

public sealed interface DimensionElement extends Comparable<DimensionElement>
    permits Dimension, DimensionCombination, DatabaseDimensionElement {
  static DimensionElement fromSimple(String simple, DimensionUniverse universe) {
    throw null;
  }

  static DimensionElement fromJson(String json, DimensionUniverse universe) {
    throw null;
  }

  String name();

  DimensionUniverse universe();

  String documentation();

  ElementDefinition definition();

  List<Dimension> required();

  List<Dimension> implied();

  List<Dimension> dimensions();

  DimensionGroup minimalGroup();

  Optional<GovernorDimension> governor();

  default List<FieldSpec> metadata() {
    throw null;
  }

  RecordType recordType();

  Map<TopologicalSpace, TopologicalFamily> topology();

  default Optional<TopologicalFamily> spatial() {
    throw null;
  }

  default Optional<TopologicalFamily> temporal() {
    throw null;
  }

  default boolean hasTable() {
    throw null;
  }

  default boolean hasOwnTable() {
    throw null;
  }

  default Optional<DimensionElement> viewOf() {
    throw null;
  }

  default boolean alwaysJoin() {
    throw null;
  }

  default boolean definesRelationships() {
    throw null;
  }

  default boolean isCached() {
    throw null;
  }

  default Optional<Dimension> populatedBy() {
    throw null;
  }

  default String toSimple() {
    throw null;
  }

  default String toJson() {
    throw null;
  }
}

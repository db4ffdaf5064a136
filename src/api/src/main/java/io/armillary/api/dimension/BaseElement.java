package io.armillary.api.dimension;

import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What all kinds of element share. An element is built after those that it depends on. */
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
abstract class BaseElement implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DimensionUniverse universe;
  private final ElementDefinition definition;
  private final int index;
  private final List<Dimension> required;
  private final List<Dimension> implied;
  private final List<Dimension> dimensions;
  private final Map<TopologicalSpace, TopologicalFamily> topology;
  private final RecordType recordType;

  BaseElement(DimensionUniverse universe, ElementDefinition definition, int index) {
    this.universe = universe;
    this.definition = definition;
    this.index = index;
    Stream<Dimension> parents =
        definition.requires().stream()
            .flatMap(name -> universe.dimension(name).required().stream())
            .distinct()
            .sorted();
    this.required =
        Stream.concat(parents, this instanceof Dimension self ? Stream.of(self) : Stream.empty())
            .toList();
    this.implied =
        definition.implies().stream().map(universe::dimension).distinct().sorted().toList();
    this.dimensions = Stream.concat(required.stream(), implied.stream()).toList();
    this.topology =
        universe.families().stream()
            .filter(family -> family.members().contains(definition.name()))
            .collect(Collectors.toUnmodifiableMap(TopologicalFamily::space, family -> family));
    this.recordType = new RecordType((DimensionElement) this);
  }

  public String name() {
    return definition.name();
  }

  public DimensionUniverse universe() {
    return universe;
  }

  public String documentation() {
    return definition.doc();
  }

  public ElementDefinition definition() {
    return definition;
  }

  public List<Dimension> required() {
    return required;
  }

  public List<Dimension> implied() {
    return implied;
  }

  public List<Dimension> dimensions() {
    return dimensions;
  }

  public DimensionGroup minimalGroup() {
    return universe.minimalGroup(index);
  }

  public Optional<GovernorDimension> governor() {
    return required.stream()
        .filter(GovernorDimension.class::isInstance)
        .map(GovernorDimension.class::cast)
        .findFirst();
  }

  public RecordType recordType() {
    return recordType;
  }

  public Map<TopologicalSpace, TopologicalFamily> topology() {
    return topology;
  }

  public int compareTo(DimensionElement other) {
    return Integer.compare(index, ((BaseElement) other).index);
  }

  @Override
  public String toString() {
    return name();
  }

  final Object writeReplace() {
    return new SerialForms.ElementForm(universe, name());
  }

  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw SerialForms.bypassed();
  }

  private void readObjectNoData() throws InvalidObjectException {
    throw SerialForms.bypassed();
  }

  @JsonbProperty
  final String getName() {
    return name();
  }
}

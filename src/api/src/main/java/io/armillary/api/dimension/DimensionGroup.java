package io.armillary.api.dimension;

import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of dimensions that includes every dimension that a member requires or implies.
 *
 * <p>Its lists are in the order of the universe.
 */
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class DimensionGroup implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DimensionUniverse universe;
  private final List<Dimension> dimensions;
  private final List<Dimension> required;
  private final List<Dimension> implied;
  private final List<Dimension> keyOrder;

  /** Is made on first use, since a universe makes groups before it has all its elements. */
  private transient volatile @Nullable List<DimensionElement> knownElements;

  DimensionGroup(DimensionUniverse universe, Collection<Dimension> seeds) {
    this.universe = universe;
    Set<Dimension> members = new TreeSet<>();
    Set<Dimension> followers = new TreeSet<>();
    Deque<Dimension> waiting = new ArrayDeque<>(seeds);
    while (!waiting.isEmpty()) {
      Dimension next = waiting.pop();
      if (members.add(next)) {
        waiting.addAll(next.dimensions());
        followers.addAll(next.implied());
      }
    }
    this.dimensions = List.copyOf(members);
    this.implied = List.copyOf(followers);
    members.removeAll(followers);
    this.required = List.copyOf(members);
    this.keyOrder = Stream.concat(required.stream(), implied.stream()).toList();
  }

  public DimensionUniverse universe() {
    return universe;
  }

  public List<Dimension> dimensions() {
    return dimensions;
  }

  public List<String> names() {
    return namesOf(dimensions);
  }

  /** Returns the members that no other member implies, whose keys identify a data ID. */
  public List<Dimension> required() {
    return required;
  }

  /** Returns the members that another member implies. */
  public List<Dimension> implied() {
    return implied;
  }

  /** Returns the required members, then the implied ones: the order of a data ID's values. */
  public List<Dimension> keyOrder() {
    return keyOrder;
  }

  /** Returns the members, and each combination whose required dimensions are all members. */
  public List<DimensionElement> elements() {
    List<DimensionElement> known = knownElements;
    if (known == null) {
      known =
          Stream.<DimensionElement>concat(
                  dimensions.stream(),
                  universe.elements().stream()
                      .filter(e -> e instanceof DimensionCombination && contains(e)))
              .sorted()
              .toList();
      knownElements = known;
    }
    return known;
  }

  /** Returns whether an element is among {@link #elements}. */
  public boolean contains(DimensionElement element) {
    return dimensions.containsAll(element.required());
  }

  /**
   * Returns the group of the members of both.
   *
   * @param other a group of the same universe
   */
  public DimensionGroup union(DimensionGroup other) {
    return dimensions.containsAll(other.dimensions)
        ? this
        : new DimensionGroup(
            universe, Stream.concat(dimensions.stream(), other.dimensions.stream()).toList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DimensionGroup group && dimensions.equals(group.dimensions);
  }

  @Override
  public int hashCode() {
    return dimensions.hashCode();
  }

  @Override
  public String toString() {
    return "{" + String.join(", ", names()) + "}";
  }

  private Object writeReplace() {
    return new SerialForms.GroupForm(universe, namesOf(required));
  }

  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw SerialForms.bypassed();
  }

  @JsonbProperty
  List<String> getNames() {
    return names();
  }

  @JsonbProperty
  List<String> getRequired() {
    return namesOf(required);
  }

  @JsonbProperty
  List<String> getImplied() {
    return namesOf(implied);
  }

  @JsonbProperty
  List<String> getElements() {
    return namesOf(elements());
  }

  private static List<String> namesOf(List<? extends DimensionElement> elements) {
    return elements.stream().map(DimensionElement::name).toList();
  }
}

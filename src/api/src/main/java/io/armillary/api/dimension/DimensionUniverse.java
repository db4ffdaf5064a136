package io.armillary.api.dimension;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.InvalidUniverseException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Every element that a registry knows.
 *
 * <p>An element belongs to one universe, and equals only itself. A JVM has one universe for each
 * definition, so a deserialized element, record or data ID belongs to the same universe as those
 * that the registry makes.
 */
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class DimensionUniverse implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The universes that are in use. An entry goes when nothing else refers to its universe. */
  private static final Map<UniverseDefinition, WeakReference<DimensionUniverse>> IN_USE =
      new WeakHashMap<>();

  private final UniverseDefinition definition;
  private final List<TopologicalFamily> families;
  private final Map<String, DimensionElement> byName = new LinkedHashMap<>();
  private final List<DimensionElement> stored;
  private final List<DimensionGroup> minimalGroups;
  private SerialForms.@Nullable UniverseForm serialForm;

  private DimensionUniverse(UniverseDefinition definition) {
    this.definition = definition;
    List<TopologicalFamily> allFamilies = new ArrayList<>(definition.families());
    List<ElementDefinition> all = new ArrayList<>(definition.elements());
    Map<String, SkyPixSystem> systems = new HashMap<>();
    for (SkyPixSystem system : definition.skyPixSystems()) {
      List<ElementDefinition> levels = levels(system);
      all.addAll(levels);
      levels.forEach(level -> systems.put(level.name(), system));
      allFamilies.add(
          new TopologicalFamily(
              system.name(),
              TopologicalSpace.SPATIAL,
              levels.stream().map(ElementDefinition::name).toList()));
    }
    this.families = List.copyOf(allFamilies);
    for (ElementDefinition element : new UniverseRules(all, families).checkAndOrder()) {
      byName.put(element.name(), build(element, systems.get(element.name())));
    }
    String common = definition.commonSkyPix();
    if (common != null && !systems.containsKey(common)) {
      throw UniverseRules.refusal(
          "skypix", "the common dimension " + common + " is not a level of any system");
    }
    this.stored = byName.values().stream().filter(DimensionElement::hasTable).toList();
    this.minimalGroups =
        byName.values().stream()
            .map(element -> new DimensionGroup(this, element.dimensions()))
            .toList();
  }

  /**
   * Returns the universe of a definition. Equal definitions give the same instance.
   *
   * @throws InvalidUniverseException if the definition is not valid; it names the element at fault
   */
  public static DimensionUniverse of(UniverseDefinition definition) {
    synchronized (IN_USE) {
      WeakReference<DimensionUniverse> known = IN_USE.get(definition);
      DimensionUniverse universe = known == null ? null : known.get();
      if (universe == null) {
        universe = new DimensionUniverse(definition);
        // A put alone would keep a stale entry's key, which the new universe does not keep alive.
        IN_USE.remove(definition);
        IN_USE.put(definition, new WeakReference<>(universe));
      }
      return universe;
    }
  }

  public UniverseDefinition definition() {
    return definition;
  }

  public String namespace() {
    return definition.namespace();
  }

  public int version() {
    return definition.version();
  }

  /** Returns every element but the sky pixel dimensions, each after those that it depends on. */
  public List<DimensionElement> elements() {
    return stored;
  }

  /** Returns the declared families, then one for each sky pixel system. */
  public List<TopologicalFamily> families() {
    return families;
  }

  /** Returns the names of all elements, sky pixel dimensions included, in order. */
  public Set<String> names() {
    return Collections.unmodifiableSet(byName.keySet());
  }

  /** Returns the element of a name, which may be a sky pixel dimension, if there is one. */
  public Optional<DimensionElement> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /**
   * Returns an element.
   *
   * @throws NotFoundException if there is none of that name
   */
  public DimensionElement element(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new NotFoundException(
                    "Cannot find an element named "
                        + Words.show(name)
                        + "."
                        + Words.suggest(name, names())));
  }

  /**
   * Returns a dimension.
   *
   * @throws InvalidQueryException if there is no element of that name, or it is a combination
   */
  public Dimension dimension(String name) {
    DimensionElement element = byName.get(name);
    if (element instanceof Dimension dimension) {
      return dimension;
    }
    throw new InvalidQueryException(
        "Cannot use "
            + Words.show(name)
            + " as a dimension: "
            + (element == null
                ? "there is none of that name." + Words.suggest(name, names())
                : "it is a combination of " + element.required() + "."));
  }

  /**
   * Returns the named dimensions with all that they require and imply.
   *
   * @throws InvalidQueryException if a name is not that of a dimension
   */
  public DimensionGroup group(String... names) {
    return group(List.of(names));
  }

  /**
   * Returns the named dimensions with all that they require and imply.
   *
   * @throws InvalidQueryException if a name is not that of a dimension
   */
  public DimensionGroup group(Collection<String> names) {
    return new DimensionGroup(this, names.stream().map(this::dimension).toList());
  }

  DimensionGroup minimalGroup(int index) {
    return minimalGroups.get(index);
  }

  private DimensionElement build(ElementDefinition element, @Nullable SkyPixSystem system) {
    int index = byName.size();
    if (system != null) {
      return new SkyPixDimension(this, element, index, system);
    }
    if (element.isGovernor()) {
      return new GovernorDimension(this, element, index);
    }
    return element.keys().isEmpty()
        ? new DatabaseDimensionCombination(this, element, index)
        : new DatabaseDimension(this, element, index);
  }

  private static List<ElementDefinition> levels(SkyPixSystem system) {
    if (system.maxLevel() < 0 || system.maxLevel() > system.scheme().maxLevel()) {
      throw UniverseRules.refusal(
          system.name(), "max_level is from 0 to " + system.scheme().maxLevel());
    }
    List<ElementDefinition> levels = new ArrayList<>();
    for (int level = system.maxLevel(); level >= 0; level--) {
      levels.add(
          new ElementDefinition(
              system.name() + level,
              "The " + system.scheme() + " pixels of level " + level + ".",
              List.of(new FieldSpec("id", FieldType.INT, 0, false, "")),
              List.of(),
              List.of(),
              List.of(),
              false,
              null,
              null,
              List.of(ElementDefinition.TABLE)));
    }
    return levels;
  }

  @Override
  public String toString() {
    return namespace() + " " + version();
  }

  private synchronized Object writeReplace() throws IOException {
    if (serialForm == null) {
      serialForm = SerialForms.UniverseForm.of(definition);
    }
    return serialForm;
  }

  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw SerialForms.bypassed();
  }

  @JsonbProperty
  UniverseDefinition getDefinition() {
    return definition;
  }
}

package io.armillary.api.dimension;

import io.armillary.api.error.InvalidUniverseException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What makes a universe valid, and the order of its elements. */
final class UniverseRules {
  /** Names become SQL identifiers, so they keep to PostgreSQL's length. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,62}");

  private static final List<String> INNERMOST =
      List.of(ElementDefinition.TABLE, ElementDefinition.VIEW, ElementDefinition.GOVERNOR);

  private final Map<String, ElementDefinition> elements = new TreeMap<>();
  private final List<TopologicalFamily> families;

  UniverseRules(List<ElementDefinition> definitions, List<TopologicalFamily> families) {
    this.families = families;
    for (ElementDefinition element : definitions) {
      require(elements.put(element.name(), element) == null, element.name(), "it is defined twice");
    }
  }

  static InvalidUniverseException refusal(String name, String cause) {
    return new InvalidUniverseException(
        "Cannot define "
            + name
            + ": "
            + cause
            + (cause.endsWith("?") || cause.endsWith(".") ? "" : "."));
  }

  List<ElementDefinition> checkAndOrder() {
    elements.values().forEach(this::check);
    checkFamilies();
    Map<String, ElementDefinition> placed = new LinkedHashMap<>();
    while (placed.size() < elements.size()) {
      List<ElementDefinition> waiting =
          elements.values().stream().filter(e -> !placed.containsKey(e.name())).toList();
      List<ElementDefinition> round =
          waiting.stream().filter(e -> placed.keySet().containsAll(e.dependencies())).toList();
      if (round.isEmpty()) {
        throw cycle(waiting.get(0).name(), placed.keySet());
      }
      round.forEach(element -> placed.put(element.name(), element));
    }
    return List.copyOf(placed.values());
  }

  private InvalidUniverseException cycle(String start, Set<String> placed) {
    List<String> path = new ArrayList<>();
    String at = start;
    while (!path.contains(at)) {
      path.add(at);
      at =
          known(at, at).dependencies().stream()
              .filter(d -> !placed.contains(d))
              .findFirst()
              .orElseThrow();
    }
    path.add(at);
    return refusal(
        at,
        "its dependencies form a cycle, "
            + String.join(" -> ", path.subList(path.indexOf(at), path.size())));
  }

  private void check(ElementDefinition element) {
    String name = element.name();
    checkName(name, name);
    require(!name.startsWith("armillary_"), name, "names that start with armillary_ are reserved");
    Stream.concat(element.keys().stream(), element.metadata().stream())
        .forEach(field -> checkName(name, field.name()));
    for (String parent : element.dependencies()) {
      require(
          !known(name, parent).keys().isEmpty(),
          name,
          "it depends on " + parent + ", which has no keys");
    }
    if (element.populatedBy() != null) {
      require(
          !known(name, element.populatedBy()).keys().isEmpty(),
          name,
          "populated_by must name a dimension");
    }
    if (element.keys().isEmpty()) {
      require(!element.requires().isEmpty(), name, "it has neither keys nor required dimensions");
    } else {
      FieldSpec key = element.keys().get(0);
      require(
          List.of(FieldType.INT, FieldType.STRING, FieldType.HASH).contains(key.type()),
          name,
          "a primary key is an int, a string or a hash");
    }
    checkStorage(element);
  }

  private void checkStorage(ElementDefinition element) {
    String name = element.name();
    List<String> kinds = element.storage();
    require(
        kinds.stream().filter(INNERMOST::contains).count() == 1
            && INNERMOST.contains(kinds.get(kinds.size() - 1)),
        name,
        "its storage must end in exactly one table, view or governor storage");
    require(
        kinds.contains(ElementDefinition.VIEW) == (element.viewOf() != null),
        name,
        "view storage and view_of go together");
    if (element.isGovernor()) {
      require(
          !kinds.contains(ElementDefinition.CACHING),
          name,
          "a governor's storage cannot be nested in a cache, since it is one");
      require(element.dependencies().isEmpty(), name, "a governor cannot have dependencies");
      FieldSpec key = element.keys().get(0);
      require(
          key.type() == FieldType.STRING
              && key.length() > 0
              && key.length() <= GovernorDimension.MAX_KEY_LENGTH,
          name,
          "a governor's key is a string with a length of at most "
              + GovernorDimension.MAX_KEY_LENGTH);
    }
    if (element.viewOf() != null) {
      require(
          known(name, element.viewOf()).implies().contains(name),
          name,
          "it is a view of " + element.viewOf() + ", which does not imply it");
      require(
          element.keys().size() == 1
              && element.metadata().isEmpty()
              && element.dependencies().isEmpty(),
          name,
          "a view has one key, and no metadata or dependencies");
    }
  }

  private void checkFamilies() {
    Set<List<Object>> seen = new HashSet<>();
    for (TopologicalFamily family : families) {
      for (String member : family.members()) {
        ElementDefinition element = known(family.name(), member);
        require(
            !element.isGovernor() && element.viewOf() == null,
            member,
            "a governor or a view cannot be in a topological family");
        require(
            seen.add(List.of(family.space(), member)), member, "it is in two families of one kind");
      }
    }
  }

  private ElementDefinition known(String user, String name) {
    ElementDefinition element = elements.get(name);
    if (element == null) {
      throw refusal(
          user,
          "it names "
              + Words.show(name)
              + ", which is not an element."
              + Words.suggest(name, elements.keySet()));
    }
    return element;
  }

  private static void checkName(String owner, String name) {
    require(
        NAME.matcher(name).matches(),
        owner,
        Words.show(name)
            + " is not a letter followed by at most 62 letters, digits and underscores");
  }

  private static void require(boolean condition, String name, String otherwise) {
    if (!condition) {
      throw refusal(name, otherwise);
    }
  }
}

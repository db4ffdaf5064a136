package io.armillary.core.universe;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.TopologicalFamily;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * How a universe differs from a stored one, apart from doc texts and custom storage kinds.
 *
 * @param additions what an upgrade can apply
 * @param obstacles what it cannot
 */
public record UniverseChanges(List<String> additions, List<String> obstacles) {
  public static UniverseChanges between(DimensionUniverse stored, DimensionUniverse wanted) {
    UniverseChanges changes = new UniverseChanges(new ArrayList<>(), new ArrayList<>());
    changes.compare("the namespace", stored.namespace(), wanted.namespace());
    changes.compare(
        "the sky pixel systems",
        Set.copyOf(stored.definition().skyPixSystems()),
        Set.copyOf(wanted.definition().skyPixSystems()));
    if (stored.version() != wanted.version()) {
      (wanted.version() > stored.version() ? changes.additions : changes.obstacles)
          .add("the version is " + wanted.version() + ", not " + stored.version());
    }
    for (DimensionElement element : stored.elements()) {
      wanted
          .find(element.name())
          .ifPresentOrElse(
              now -> changes.compare(element, now),
              () -> changes.obstacles.add(element + " is gone"));
    }
    wanted.elements().stream()
        .filter(element -> stored.find(element.name()).isEmpty())
        .forEach(element -> changes.additions.add(element + " is new"));
    for (TopologicalFamily family : stored.definition().families()) {
      List<String> kept =
          wanted.families().stream()
              .filter(f -> f.name().equals(family.name()) && f.space() == family.space())
              .flatMap(f -> f.members().stream())
              .filter(stored.names()::contains)
              .toList();
      changes.compare("the members of " + family.name(), family.members(), kept);
    }
    return changes;
  }

  private void compare(DimensionElement old, DimensionElement now) {
    Map<String, Function<DimensionElement, Object>> traits = new LinkedHashMap<>();
    traits.put("requires", e -> e.required().toString());
    traits.put("implies", e -> e.implied().toString());
    traits.put("keys", e -> e.definition().keys().stream().map(FieldSpec::name).toList());
    traits.put("governor", e -> e.definition().isGovernor());
    traits.put("view_of", e -> String.valueOf(e.definition().viewOf()));
    traits.put("is_cached", DimensionElement::isCached);
    traits.put("always_join", DimensionElement::alwaysJoin);
    traits.put("populated_by", e -> String.valueOf(e.definition().populatedBy()));
    traits.put("topology", e -> new TreeSet<>(e.topology().keySet()));
    traits.forEach(
        (name, trait) -> compare(name + " of " + old, trait.apply(old), trait.apply(now)));
    for (FieldSpec field : old.recordType().fields()) {
      if (now.recordType().names().contains(field.name())) {
        compare(
            old + "." + field.name(),
            describe(field),
            describe(now.recordType().field(field.name())));
      } else {
        obstacles.add(old + "." + field.name() + " is gone");
      }
    }
    for (FieldSpec field : now.metadata()) {
      if (!old.recordType().names().contains(field.name())) {
        (field.nullable() ? additions : obstacles)
            .add(
                old
                    + "."
                    + field.name()
                    + (field.nullable() ? " is new" : " is new and not nullable"));
      }
    }
  }

  private void compare(String what, Object old, Object now) {
    if (!old.equals(now)) {
      obstacles.add(what + " changed from " + old + " to " + now);
    }
  }

  private static String describe(FieldSpec field) {
    return field.type()
        + (field.length() > 0 ? "(" + field.length() + ")" : "")
        + (field.nullable() ? "" : " not null");
  }
}

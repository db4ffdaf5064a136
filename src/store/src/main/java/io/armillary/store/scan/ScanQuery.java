package io.armillary.store.scan;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.Term;
import io.armillary.store.plan.CrossMatch;
import io.armillary.store.plan.JoinGraph;
import io.armillary.store.tile.TileLayout;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A join graph in the form that the sky cache can answer: one or two spatial elements whose tiles
 * are searched, and others whose records follow from their keys.
 *
 * @param sides the searched elements; two of them are joined on overlap
 * @param fixed for a side, a region that its own must overlap
 * @param lookups the elements that are found by key, children first
 * @param conditions those that the search of the tiles does not apply
 */
public record ScanQuery(
    JoinGraph graph,
    List<TileLayout> sides,
    Map<DimensionElement, Term> fixed,
    List<DimensionElement> lookups,
    List<Term> conditions) {
  /** Returns a graph in this form, if it can be put so. */
  public static Optional<ScanQuery> of(JoinGraph graph) {
    List<DimensionElement> elements =
        Stream.concat(graph.elements().stream(), graph.lookups().stream())
            .sorted(Comparator.reverseOrder())
            .toList();
    List<DimensionElement> sides = sides(graph);
    CrossMatch crossMatch = graph.crossMatch();
    if (sides.isEmpty()
        || sides.size() > 2
        || !elements.stream().allMatch(DimensionElement::hasOwnTable)
        || (crossMatch != null
            && (sides.size() > 1
                || crossMatch.regions().size() > 1
                || !sides.contains(crossMatch.regions().get(0).element())))) {
      return Optional.empty();
    }
    List<Term> conditions = new ArrayList<>(graph.conditions());
    if (sides.size() == 2
        && !conditions.removeIf(
            condition -> condition.isSkyTest() && condition.joinedElements().containsAll(sides))) {
      return Optional.empty();
    }
    Map<DimensionElement, Term> fixed = new HashMap<>();
    for (Term condition : graph.conditions()) {
      fixedRegion(condition)
          .ifPresent(
              test -> {
                if (sides.contains(test.getKey())
                    && fixed.putIfAbsent(test.getKey(), test.getValue()) == null) {
                  conditions.remove(condition);
                }
              });
    }
    List<TileLayout> layouts = sides.stream().map(TileLayout::of).toList();
    List<DimensionElement> lookups = new ArrayList<>(elements);
    layouts.stream()
        .filter(side -> !side.leadIsWholeKey())
        .forEach(side -> lookups.remove(side.element()));
    Set<Dimension> known = new HashSet<>();
    layouts.forEach(
        side ->
            known.addAll(
                side.leadIsWholeKey() ? side.element().required() : side.element().dimensions()));
    return reachable(known, lookups).size() < lookups.size()
        ? Optional.empty()
        : Optional.of(new ScanQuery(graph, layouts, fixed, lookups, conditions));
  }

  /** Returns every element that it reads. */
  public List<DimensionElement> elements() {
    return Stream.concat(sides.stream().map(TileLayout::element), lookups.stream()).toList();
  }

  /** Returns those of some elements that follow from some keys, in an order in which they do. */
  static List<DimensionElement> reachable(
      Collection<Dimension> keys, List<DimensionElement> elements) {
    Set<Dimension> known = new HashSet<>(keys);
    List<DimensionElement> reached = new ArrayList<>();
    for (int before = -1; before < reached.size(); ) {
      before = reached.size();
      for (DimensionElement element : elements) {
        if (!reached.contains(element) && known.containsAll(element.required())) {
          reached.add(element);
          known.addAll(element.dimensions());
        }
      }
    }
    return reached;
  }

  /** Returns the elements whose regions must overlap something, but for parents of the others. */
  private static List<DimensionElement> sides(JoinGraph graph) {
    Set<DimensionElement> tested = new TreeSet<>(Comparator.reverseOrder());
    for (Term condition : graph.conditions()) {
      if (condition.isSkyTest()) {
        tested.addAll(condition.joinedElements());
        fixedRegion(condition).ifPresent(test -> tested.add(test.getKey()));
      }
    }
    if (graph.crossMatch() != null) {
      graph.crossMatch().regions().forEach(region -> tested.add(region.element()));
    }
    List<DimensionElement> sides = new ArrayList<>();
    for (DimensionElement element : tested) {
      if (sides.stream().noneMatch(side -> side.minimalGroup().contains(element))) {
        sides.add(element);
      }
    }
    return sides;
  }

  private static Optional<Map.Entry<DimensionElement, Term>> fixedRegion(Term condition) {
    List<Term> operands = condition.operandsOf(Operator.OVERLAPS);
    return !operands.isEmpty()
            && operands.get(0) instanceof Term.Reference reference
            && operands.get(1).isFixedRegion()
        ? Optional.of(Map.entry(reference.column().element(), operands.get(1)))
        : Optional.empty();
  }
}

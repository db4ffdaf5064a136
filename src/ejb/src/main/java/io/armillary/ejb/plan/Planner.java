package io.armillary.ejb.plan;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.relation.Column;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.Term;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.table.Catalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Starts from the cheapest source of rows, and adds the others along overlaps where it can. */
public final class Planner {
  private final Link link;
  private final Slots slots;
  private final List<Node> waiting;
  private final List<Edge> edges = new ArrayList<>();
  private final List<Check> checks = new ArrayList<>();
  private final Set<Integer> filled = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();

  private Planner(Link link, Slots slots, List<Node> nodes) {
    this.link = link;
    this.slots = slots;
    this.waiting = nodes;
  }

  /** Plans for rows that hold at least the wanted columns. */
  public static Plan plan(Problem problem, Collection<Column> wanted, Link link, Catalog catalog) {
    List<Fragment> fragments = Fragments.of(problem, link, catalog);
    List<Node> nodes = new ArrayList<>(fragments.stream().map(Node.OfTables::new).toList());
    List<Column> columns = new ArrayList<>(wanted);
    for (DimensionElement element : problem.elements()) {
      if (element instanceof SkyPixDimension dimension) {
        nodes.add(new PixelNode(dimension, problem));
        columns.add(new Column.Key(dimension));
      }
    }
    List<Term> residue =
        problem.conditions().stream().filter(condition -> !restrict(fragments, condition)).toList();
    residue.forEach(condition -> columns.addAll(condition.columns()));
    List<Fragment> late = Fragments.late(problem, link, catalog);
    Set<Column> seen = new HashSet<>();
    Stream.concat(nodes.stream().map(Node::columns), late.stream().map(Fragment::columns))
        .flatMap(Set::stream)
        .filter(column -> !seen.add(column))
        .forEach(columns::add);
    CrossMatch crossMatch = problem.crossMatch();
    if (crossMatch != null) {
      columns.addAll(crossMatch.columns());
    }
    Planner planner = new Planner(link, new Slots(columns), nodes);
    residue.forEach(
        condition -> planner.require(condition, !problem.approximate().contains(condition)));
    if (crossMatch != null) {
      planner.startFrom(crossMatch);
    }
    planner.addAll();
    late.forEach(planner::lookUp);
    return new Plan(
        link,
        planner.slots,
        planner.steps,
        planner.steps.size() == 1 && fragments.size() == 1 ? fragments.get(0) : null);
  }

  /** Gives a condition to every fragment, and returns whether one of them applies all of it. */
  private static boolean restrict(List<Fragment> fragments, Term condition) {
    boolean settled = false;
    for (Fragment fragment : fragments) {
      settled |= fragment.restrict(condition);
    }
    return settled;
  }

  private void require(Term condition, boolean exact) {
    List<DimensionElement> sides = condition.isSkyTest() ? condition.joinedElements() : List.of();
    if (sides.isEmpty()) {
      checks.add(Check.of(condition, slots));
    } else {
      edges.add(
          new Edge(
              regionSlot(sides.get(0)), regionSlot(sides.get(1)), exact, condition.toString()));
    }
  }

  private int regionSlot(DimensionElement element) {
    return slots.of(AutomaticJoins.extent(TopologicalSpace.SPATIAL, element));
  }

  private void startFrom(CrossMatch crossMatch) {
    PositionStep start = new PositionStep(crossMatch.positions());
    crossMatch
        .regions()
        .forEach(
            region ->
                edges.add(
                    new Edge(
                        Slots.POSITION_REGION,
                        slots.of(region),
                        true,
                        region + " covers the position")));
    crossMatch.timespans().forEach(timespan -> checks.add(start.timeCheck(timespan, slots)));
    steps.add(start);
    filled.addAll(List.of(Slots.POSITION, Slots.POSITION_REGION));
  }

  private void addAll() {
    addChecks();
    while (!waiting.isEmpty()) {
      List<Node> tied =
          waiting.stream()
              .filter(node -> edgeTo(node).isPresent() || node.follows(slots, filled))
              .toList();
      Node next =
          Collections.min(tied.isEmpty() ? waiting : tied, Comparator.comparingDouble(Node::cost));
      Optional<Edge> edge = edgeTo(next);
      edge.ifPresent(used -> edges.removeAll(List.of(used, used.reversed())));
      steps.add(next.step(link, slots, filled, edge.orElse(null)));
      waiting.remove(next);
      filled.addAll(slots.of(next.columns()));
      addChecks();
    }
  }

  private void lookUp(Fragment chain) {
    steps.add(new LookupStep(chain, slots, filled));
    filled.addAll(slots.of(chain.columns()));
  }

  private Optional<Edge> edgeTo(Node node) {
    Set<Integer> own = slots.of(node.columns());
    return edges.stream()
        .flatMap(edge -> Stream.of(edge, edge.reversed()))
        .filter(edge -> filled.contains(edge.from()) && own.contains(edge.to()))
        .findFirst();
  }

  private void addChecks() {
    List<Edge> closed =
        edges.stream()
            .filter(edge -> filled.contains(edge.from()) && filled.contains(edge.to()))
            .toList();
    edges.removeAll(closed);
    closed.forEach(edge -> checks.add(edge.asCheck()));
    List<Check> ready = checks.stream().filter(check -> filled.containsAll(check.slots())).toList();
    checks.removeAll(ready);
    steps.addAll(ready);
  }
}

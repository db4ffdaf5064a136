package io.armillary.store.plan;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.relation.Column;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.Term;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Turns a {@link JoinGraph} into steps. It starts from the source with the fewest rows, joins the
 * others along sky joins where it can, and applies each filter as soon as its columns are filled.
 */
public final class Planner {
  private final SqlSession session;
  private final RowLayout layout;

  /** The sources, sky joins and filters that no step has taken yet. */
  private final List<RowSource> waiting;

  private final List<SkyJoin> joins = new ArrayList<>();
  private final List<FilterStep> filters = new ArrayList<>();

  /** The slots that the steps so far have filled. */
  private final Set<Integer> filled = new HashSet<>();

  private final List<PlanStep> steps = new ArrayList<>();

  private Planner(SqlSession session, RowLayout layout, List<RowSource> sources) {
    this.session = session;
    this.layout = layout;
    this.waiting = sources;
  }

  /** Plans for rows that hold at least the wanted columns. */
  public static QueryPlan plan(
      JoinGraph graph, Collection<Column> wanted, SqlSession session, Catalog catalog) {
    List<SqlFragment> fragments = FragmentSplitter.of(graph, session, catalog);
    List<RowSource> sources =
        new ArrayList<>(fragments.stream().map(RowSource.Tables::new).toList());
    List<Column> columns = new ArrayList<>(wanted);
    for (DimensionElement element : graph.elements()) {
      if (element instanceof SkyPixDimension dimension) {
        sources.add(new PixelSource(dimension, graph));
        columns.add(new Column.Key(dimension));
      }
    }
    List<Term> leftToJava =
        graph.conditions().stream().filter(condition -> !restrict(fragments, condition)).toList();
    leftToJava.forEach(condition -> columns.addAll(condition.columns()));
    List<SqlFragment> lookups = FragmentSplitter.lookups(graph, session, catalog);
    // A column that two sources both have is a key that they are joined on, so rows must hold it.
    Set<Column> seen = new HashSet<>();
    Stream.concat(
            sources.stream().map(RowSource::columns), lookups.stream().map(SqlFragment::columns))
        .flatMap(Set::stream)
        .filter(column -> !seen.add(column))
        .forEach(columns::add);
    CrossMatch crossMatch = graph.crossMatch();
    if (crossMatch != null) {
      columns.addAll(crossMatch.columns());
    }
    Planner planner = new Planner(session, new RowLayout(columns), sources);
    leftToJava.forEach(
        condition -> planner.addCondition(condition, !graph.approximate().contains(condition)));
    if (crossMatch != null) {
      planner.startFrom(crossMatch);
    }
    planner.joinSources();
    lookups.forEach(planner::lookUp);
    return new QueryPlan(
        session,
        planner.layout,
        planner.steps,
        planner.steps.size() == 1 && fragments.size() == 1 ? fragments.get(0) : null);
  }

  /** Gives a condition to every fragment, and returns whether one of them applies all of it. */
  private static boolean restrict(List<SqlFragment> fragments, Term condition) {
    boolean settled = false;
    for (SqlFragment fragment : fragments) {
      settled |= fragment.restrict(condition);
    }
    return settled;
  }

  private void addCondition(Term condition, boolean exact) {
    List<DimensionElement> sides = condition.isSkyTest() ? condition.joinedElements() : List.of();
    if (sides.isEmpty()) {
      filters.add(FilterStep.of(condition, layout));
    } else {
      joins.add(
          new SkyJoin(
              regionSlot(sides.get(0)), regionSlot(sides.get(1)), exact, condition.toString()));
    }
  }

  private int regionSlot(DimensionElement element) {
    return layout.of(AutomaticJoins.extent(TopologicalSpace.SPATIAL, element));
  }

  private void startFrom(CrossMatch crossMatch) {
    PositionStep start = new PositionStep(crossMatch);
    crossMatch
        .regions()
        .forEach(
            region ->
                joins.add(
                    new SkyJoin(
                        RowLayout.POSITION_REGION,
                        layout.of(region),
                        true,
                        region + " covers the position")));
    filters.addAll(crossMatch.timeFilters(layout));
    steps.add(start);
    filled.addAll(List.of(RowLayout.POSITION, RowLayout.POSITION_REGION));
  }

  private void joinSources() {
    addReadyFilters();
    while (!waiting.isEmpty()) {
      List<RowSource> tied =
          waiting.stream()
              .filter(source -> joinTo(source).isPresent() || source.isNarrowedBy(layout, filled))
              .toList();
      RowSource next =
          Collections.min(
              tied.isEmpty() ? waiting : tied, Comparator.comparingDouble(RowSource::cost));
      Optional<SkyJoin> join = joinTo(next);
      join.ifPresent(used -> joins.removeAll(List.of(used, used.reversed())));
      steps.add(next.step(session, layout, filled, join.orElse(null)));
      waiting.remove(next);
      filled.addAll(layout.of(next.columns()));
      addReadyFilters();
    }
  }

  private void lookUp(SqlFragment chain) {
    steps.add(new LookupStep(chain, layout, filled));
    filled.addAll(layout.of(chain.columns()));
  }

  private Optional<SkyJoin> joinTo(RowSource source) {
    Set<Integer> own = layout.of(source.columns());
    return joins.stream()
        .flatMap(join -> Stream.of(join, join.reversed()))
        .filter(join -> filled.contains(join.from()) && own.contains(join.to()))
        .findFirst();
  }

  private void addReadyFilters() {
    List<SkyJoin> closed =
        joins.stream()
            .filter(join -> filled.contains(join.from()) && filled.contains(join.to()))
            .toList();
    joins.removeAll(closed);
    closed.forEach(join -> filters.add(join.asFilter()));
    List<FilterStep> ready =
        filters.stream().filter(filter -> filled.containsAll(filter.slots())).toList();
    filters.removeAll(ready);
    steps.addAll(ready);
  }
}

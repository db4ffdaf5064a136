package io.armillary.core.query;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.dimension.TopologicalFamily;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Operator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins the spatial and temporal families that a query holds but does not relate itself. */
public final class AutomaticJoins {
  private AutomaticJoins() {}

  /** Returns the overlaps to add to a query's conditions. */
  public static List<Term> of(BoundQuery query) {
    List<Term> joins = new ArrayList<>();
    for (TopologicalSpace space : TopologicalSpace.values()) {
      List<DimensionElement> finest = finestMembers(query.group(), space);
      if (finest.size() > 1 && !related(query, space, finest)) {
        if (finest.size() > 2) {
          throw new InvalidQueryException(
              "Cannot tell how to join "
                  + finest
                  + ": more than two "
                  + space.name().toLowerCase(Locale.ROOT)
                  + " families need explicit conditions that connect them all, such as "
                  + overlap(space, finest.get(0), finest.get(1))
                  + ".");
        }
        joins.add(overlap(space, finest.get(0), finest.get(1)));
      }
    }
    return joins;
  }

  /** Returns the finest member that a group holds of each family. */
  public static List<DimensionElement> finestMembers(DimensionGroup group, TopologicalSpace space) {
    DimensionUniverse universe = group.universe();
    return universe.families().stream()
        .filter(family -> family.space() == space)
        .flatMap(
            family ->
                family.members().stream().map(universe::element).filter(group::contains).limit(1))
        .toList();
  }

  /** Returns the column of an element's region or timespan. */
  public static Column extent(TopologicalSpace space, DimensionElement element) {
    return new Column.Field(
        element, space == TopologicalSpace.SPATIAL ? RecordType.REGION : RecordType.TIMESPAN);
  }

  public static Term overlap(TopologicalSpace space, DimensionElement a, DimensionElement b) {
    return Term.test(
        Operator.OVERLAPS,
        new Term.Reference(extent(space, a)),
        new Term.Reference(extent(space, b)));
  }

  private static boolean related(
      BoundQuery query, TopologicalSpace space, List<DimensionElement> finest) {
    List<Collection<DimensionElement>> links = new ArrayList<>();
    // A list of visits and tracts says nothing about which of a tract's patches a visit overlaps.
    query
        .uploads()
        .forEach(upload -> links.add(finest.stream().filter(upload.group()::contains).toList()));
    query.conditions().stream()
        .flatMap(Term::walk)
        .filter(
            term ->
                !term.operandsOf(Operator.OVERLAPS).isEmpty()
                    && term.isSkyTest() == (space == TopologicalSpace.SPATIAL))
        .forEach(term -> links.add(term.columns().stream().map(Column::element).toList()));
    Set<TopologicalFamily> reached = families(space, finest.subList(0, 1));
    for (int round = 1; round < finest.size(); round++) {
      for (Collection<DimensionElement> link : links) {
        Set<TopologicalFamily> linked = families(space, link);
        if (!Collections.disjoint(reached, linked)) {
          reached.addAll(linked);
        }
      }
    }
    return reached.size() == finest.size();
  }

  private static Set<TopologicalFamily> families(
      TopologicalSpace space, Collection<DimensionElement> elements) {
    return elements.stream()
        .flatMap(element -> Stream.ofNullable(element.topology().get(space)))
        .collect(Collectors.toCollection(HashSet::new));
  }
}

package io.armillary.store.plan;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.relation.Column;
import io.armillary.core.query.Term;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Divides the tables of a join graph among SQL statements, so that the two sides of each sky join
 * are fetched apart.
 */
final class FragmentSplitter {
  private FragmentSplitter() {}

  static List<SqlFragment> of(JoinGraph graph, SqlSession session, Catalog catalog) {
    List<DimensionElement> tables =
        new ArrayList<>(graph.elements().stream().filter(DimensionElement::hasTable).toList());
    List<SqlFragment> fragments = new ArrayList<>();
    for (DimensionElement seed : seeds(graph)) {
      fragments.add(new SqlFragment(session, catalog));
      fragments.get(fragments.size() - 1).join(seed);
      tables.remove(seed);
    }
    if (fragments.isEmpty() && !(tables.isEmpty() && graph.uploads().isEmpty())) {
      fragments.add(new SqlFragment(session, catalog));
    }
    while (!tables.isEmpty()) {
      DimensionElement next =
          Collections.max(
              tables,
              Comparator.comparingDouble(
                  table -> affinity(table.dimensions(), closest(table.dimensions(), fragments))));
      closest(next.dimensions(), fragments).join(next);
      tables.remove(next);
    }
    graph.uploads().forEach(upload -> closest(upload.group().required(), fragments).join(upload));
    return fragments;
  }

  /** Returns the lookup tables, in one fragment for each chain of them that share keys. */
  static List<SqlFragment> lookups(JoinGraph graph, SqlSession session, Catalog catalog) {
    List<SqlFragment> chains = new ArrayList<>();
    for (DimensionElement element : Lists.reverse(graph.lookups())) {
      SqlFragment chain =
          chains.stream()
              .filter(known -> known.columns().contains(new Column.Key((Dimension) element)))
              .findFirst()
              .orElseGet(() -> new SqlFragment(session, catalog));
      if (chain.columns().isEmpty()) {
        chains.add(chain);
      }
      chain.join(element);
    }
    return chains;
  }

  /** Returns the sides of the sky joins, except those whose keys another side holds. */
  private static List<DimensionElement> seeds(JoinGraph graph) {
    List<DimensionElement> sides =
        graph.conditions().stream()
            .filter(Term::isSkyTest)
            .map(Term::joinedElements)
            .filter(pair -> pair.stream().allMatch(DimensionElement::hasTable))
            .flatMap(List::stream)
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList();
    List<DimensionElement> seeds = new ArrayList<>();
    for (DimensionElement side : sides) {
      if (seeds.stream().noneMatch(seed -> seed.minimalGroup().contains(side))) {
        seeds.add(side);
      }
    }
    return seeds;
  }

  private static SqlFragment closest(List<Dimension> keys, List<SqlFragment> fragments) {
    return Collections.max(
        fragments, Comparator.comparingDouble(fragment -> affinity(keys, fragment)));
  }

  /**
   * Scores how many of some keys a fragment has. A governor counts little, since it narrows little.
   */
  private static double affinity(List<Dimension> keys, SqlFragment fragment) {
    return keys.stream()
        .filter(key -> fragment.columns().contains(new Column.Key(key)))
        .mapToDouble(key -> key instanceof GovernorDimension ? 0.1 : 1)
        .sum();
  }
}

package io.armillary.ejb.plan;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.relation.Column;
import io.armillary.core.query.Term;
import io.armillary.ejb.sql.Link;
import io.armillary.ejb.table.Catalog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Divides a problem's tables so that the two sides of each spatial join are fetched apart. */
final class Fragments {
  private Fragments() {}

  static List<Fragment> of(Problem problem, Link link, Catalog catalog) {
    List<DimensionElement> tables =
        new ArrayList<>(problem.elements().stream().filter(DimensionElement::hasTable).toList());
    List<Fragment> fragments = new ArrayList<>();
    for (DimensionElement seed : seeds(problem)) {
      fragments.add(new Fragment(link, catalog));
      fragments.get(fragments.size() - 1).join(seed);
      tables.remove(seed);
    }
    if (fragments.isEmpty() && !(tables.isEmpty() && problem.uploads().isEmpty())) {
      fragments.add(new Fragment(link, catalog));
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
    problem.uploads().forEach(upload -> closest(upload.group().required(), fragments).join(upload));
    return fragments;
  }

  /** Returns the late tables, in one fragment for each chain of them that keys tie together. */
  static List<Fragment> late(Problem problem, Link link, Catalog catalog) {
    List<Fragment> chains = new ArrayList<>();
    for (DimensionElement element : Lists.reverse(problem.late())) {
      Fragment chain =
          chains.stream()
              .filter(known -> known.columns().contains(new Column.Key((Dimension) element)))
              .findFirst()
              .orElseGet(() -> new Fragment(link, catalog));
      if (chain.columns().isEmpty()) {
        chains.add(chain);
      }
      chain.join(element);
    }
    return chains;
  }

  /** Returns the sides of the spatial joins, but for those that keys already tie to another. */
  private static List<DimensionElement> seeds(Problem problem) {
    List<DimensionElement> sides =
        problem.conditions().stream()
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

  private static Fragment closest(List<Dimension> keys, List<Fragment> fragments) {
    return Collections.max(
        fragments, Comparator.comparingDouble(fragment -> affinity(keys, fragment)));
  }

  /** Scores the keys that a fragment has already. A governor ties rows only loosely. */
  private static double affinity(List<Dimension> keys, Fragment fragment) {
    return keys.stream()
        .filter(key -> fragment.columns().contains(new Column.Key(key)))
        .mapToDouble(key -> key instanceof GovernorDimension ? 0.1 : 1)
        .sum();
  }
}

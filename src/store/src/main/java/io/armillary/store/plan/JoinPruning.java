package io.armillary.store.plan;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.query.BoundQuery;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Leaves out of a query the tables that could neither remove a row nor add a column. */
final class JoinPruning {
  private JoinPruning() {}

  static Set<DimensionElement> needed(
      BoundQuery query, Set<Column> used, StorageLookup storages, Catalog catalog) {
    Set<DimensionElement> kept = new TreeSet<>(query.joined());
    query.group().elements().stream()
        .filter(element -> element instanceof Dimension || element.alwaysJoin())
        .forEach(kept::add);
    Set<DimensionElement> read =
        used.stream()
            .filter(Column.Field.class::isInstance)
            .map(Column::element)
            .collect(Collectors.toSet());
    kept.addAll(read);
    for (Dimension dimension : query.group().dimensions()) {
      List<DimensionElement> others =
          kept.stream().filter(other -> !other.equals(dimension)).toList();
      if (!read.contains(dimension)
          && storages.of(dimension).makeRelation() instanceof Relation.Records
          && others.stream().anyMatch(other -> guaranteesRecordOf(other, dimension, catalog))
          && dimension.implied().stream()
              .noneMatch(
                  implied ->
                      used.contains(new Column.Key(implied))
                          || others.stream()
                              .anyMatch(other -> other.dimensions().contains(implied)))) {
        kept.remove(dimension);
      }
    }
    return kept;
  }

  /** Returns whether each record of an element names a record of a dimension that exists. */
  private static boolean guaranteesRecordOf(
      DimensionElement element, Dimension dimension, Catalog catalog) {
    return element.hasOwnTable()
        && (catalog.table(element).parents().contains(dimension)
            || dimension.viewOf().equals(Optional.of(element)));
  }
}

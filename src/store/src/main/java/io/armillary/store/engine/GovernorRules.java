package io.armillary.store.engine;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Term;
import io.armillary.store.storage.StorageLookup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Applies what the cached governors say about a query, before any table is read. */
final class GovernorRules {
  private static final int MOST_LISTED = 20;

  private final StorageLookup storages;

  GovernorRules(StorageLookup storages) {
    this.storages = storages;
  }

  /**
   * Fills in each governor that the conditions depend on and leave open, if it has just one value.
   *
   * @throws InvalidQueryException if one has several, and a condition is on a key, which means
   *     something else under each
   */
  BoundQuery complete(BoundQuery query) {
    Set<DimensionElement> named = new HashSet<>();
    query.uploads().forEach(upload -> named.addAll(upload.group().dimensions()));
    List<Column> constrained = new ArrayList<>();
    for (Term condition : query.conditions()) {
      condition.columns().forEach(column -> named.add(column.element()));
      if (condition.joinedElements().isEmpty()) {
        constrained.addAll(condition.columns());
      }
    }
    Map<GovernorDimension, List<Column>> open = new TreeMap<>();
    for (Column column : constrained) {
      column
          .element()
          .governor()
          .filter(governor -> !named.contains(governor))
          .ifPresent(
              governor -> open.computeIfAbsent(governor, first -> new ArrayList<>()).add(column));
    }
    List<Term> added = new ArrayList<>();
    open.forEach(
        (governor, columns) -> {
          Set<String> values = storages.ofGovernor(governor).values();
          Optional<Column> key = columns.stream().filter(GovernorRules::isKey).findFirst();
          if (values.size() > 1 && key.isPresent()) {
            throw withoutGovernor(key.get(), governor, values);
          }
          sole(values)
              .ifPresent(value -> added.add(Term.oneOf(new Column.Key(governor), List.of(value))));
        });
    return query.and(added);
  }

  Optional<String> soleValue(GovernorDimension governor) {
    return sole(storages.ofGovernor(governor).values());
  }

  private static Optional<String> sole(Set<String> values) {
    return values.size() == 1 ? values.stream().findFirst() : Optional.empty();
  }

  private static boolean isKey(Column column) {
    return column instanceof Column.Key
        || (column.element() instanceof Dimension dimension
            && column instanceof Column.Field field
            && dimension.alternateKeys().stream().anyMatch(key -> key.name().equals(field.name())));
  }

  private static InvalidQueryException withoutGovernor(
      Column key, GovernorDimension governor, Set<String> values) {
    return new InvalidQueryException(
        "Cannot constrain "
            + key
            + " without its governor: add a condition such as "
            + Term.oneOf(new Column.Key(governor), List.of(values.iterator().next()))
            + ". The values of "
            + governor
            + " are "
            + list(values)
            + ".");
  }

  /** Returns whether the conditions on some governor alone hold for none of its records. */
  boolean ruleOut(BoundQuery query) {
    for (Dimension dimension : query.group().dimensions()) {
      if (dimension instanceof GovernorDimension governor && !mayMatch(query, governor)) {
        // Another node may have written one a moment ago.
        storages.ofGovernor(governor).refresh();
        if (!mayMatch(query, governor)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean mayMatch(BoundQuery query, GovernorDimension governor) {
    List<Column> own = new Relation.Records(governor).columns();
    List<Evaluator> tests =
        query.conditions().stream()
            .filter(condition -> own.containsAll(condition.columns()))
            .map(condition -> Evaluator.of(condition, own::indexOf))
            .toList();
    return tests.isEmpty()
        || storages
            .ofGovernor(governor)
            .recordCache()
            .map(
                cache ->
                    cache.values().stream()
                        .map(record -> record.toMap().values().toArray())
                        .anyMatch(row -> tests.stream().allMatch(test -> test.holds(row))))
            .orElse(true);
  }

  static String list(Collection<?> values) {
    return values.stream()
            .limit(MOST_LISTED)
            .map(
                value ->
                    value instanceof String text && text.length() < 100 ? text : Words.show(value))
            .collect(joining(", "))
        + (values.size() > MOST_LISTED ? " and more" : "");
  }
}

package io.armillary.store.adql;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.query.Position;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableUse;
import io.armillary.core.query.Answer;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tables of records that one query of the engine joins, on their shared keys or on the sky. */
final class RecordsInput extends JoinInput {
  private final List<DimensionElement> elements;
  private final DimensionGroup group;
  private final List<Term> terms = new ArrayList<>();
  private List<BoundQuery.Order> order = List.of();
  private long limit = BoundQuery.NO_LIMIT;
  private boolean shared;

  RecordsInput(AdqlRun run, Set<TableUse> tables) {
    super(run, tables);
    this.elements = tables.stream().map(table -> ((TableUse.Stored) table).element()).toList();
    this.group =
        elements.stream()
            .map(DimensionElement::minimalGroup)
            .reduce(DimensionGroup::union)
            .orElseThrow();
  }

  /**
   * Returns whether the engine's join with another input is the one that some conditions ask for.
   */
  boolean joinsAsAsked(RecordsInput other, List<Scalar> conditions) {
    if (!Collections.disjoint(elements, other.elements)
        || group.union(other.group).elements().stream()
            .anyMatch(
                element ->
                    element.alwaysJoin()
                        && !group.contains(element)
                        && !other.group.contains(element))) {
      return false;
    }
    Set<Dimension> equal = new HashSet<>();
    boolean onTheSky = false;
    for (Scalar condition : conditions) {
      List<Scalar> sides = condition.operands();
      if (EngineTerms.equatedKey(condition).isPresent()
          && (spans(sides.get(0), sides.get(1), other)
              || spans(sides.get(1), sides.get(0), other))) {
        equal.add(EngineTerms.equatedKey(condition).get());
      }
      onTheSky |=
          SkyTest.of(condition).stream()
              .anyMatch(
                  test -> test.joinsStoredRegions() && spans(test.first(), test.second(), other));
    }
    if (equal.isEmpty() && !onTheSky) {
      return false;
    }
    governors().filter(governor -> run.soleValue(governor).isPresent()).forEach(equal::add);
    // A dimension comes after those that it implies.
    for (Dimension dimension : Lists.reverse(group.dimensions())) {
      if (equal.containsAll(dimension.required())) {
        equal.addAll(dimension.implied());
      }
    }
    return group.dimensions().stream().filter(other.group::contains).allMatch(equal::contains);
  }

  private boolean spans(Scalar ours, Scalar theirs, RecordsInput other) {
    return ours.readsOnly(tables()) && theirs.readsOnly(other.tables());
  }

  @Override
  void restrict(Scalar condition) {
    if (EngineTerms.equatedKey(condition).isEmpty()) {
      EngineTerms.exact(condition).ifPresentOrElse(terms::add, () -> super.restrict(condition));
    }
  }

  /** Returns how many conditions it has, as a guess of how few rows. */
  int conditionCount() {
    return terms.size() + filters().size();
  }

  /** Has the engine order and limit the rows, if it can, and returns whether it will. */
  boolean takeOrder(TableQuery.Select select, long rows) {
    List<BoundQuery.Order> keys =
        select.order().stream()
            .flatMap(
                key ->
                    TableUse.storedColumn(select.items().get(key.item())).stream()
                        .map(
                            column ->
                                new BoundQuery.Order(new Term.Reference(column), key.descending())))
            .toList();
    if (!filters().isEmpty() || keys.size() < select.order().size()) {
      return false;
    }
    order = keys;
    limit = rows;
    return true;
  }

  /** Returns whether the engine can narrow its search by every condition. */
  boolean isFullyIndexed() {
    return filters().stream().noneMatch(filter -> EngineTerms.implied(List.of(filter)).isEmpty());
  }

  @Override
  boolean needsJava() {
    return super.needsJava() || terms.stream().flatMap(Term::walk).anyMatch(Term::isSkyTest);
  }

  @Override
  int engineQueries() {
    return 1;
  }

  @Override
  void markShared() {
    shared = true;
  }

  @Override
  Optional<Sql> asSql(List<Cell> cells) {
    return run.recordsAsSql(query(cells, null));
  }

  @Override
  void read(List<Cell> cells, Consumer<@Nullable Object[]> action) {
    run.records(
        query(cells, null), tables(), !shared, row -> action.accept(values(row, cells.size())));
  }

  /** Returns whether the engine matches positions with a stored region, and with no other. */
  boolean crossMatches(Column region) {
    return AutomaticJoins.finestMembers(group, TopologicalSpace.SPATIAL)
        .equals(List.of(region.element()));
  }

  /**
   * Streams the name of a position, then some cells, for each row that it matches. It applies no
   * filter.
   */
  void crossMatch(List<Position> positions, List<Cell> cells, Consumer<@Nullable Object[]> action) {
    run.records(
        query(cells, positions),
        tables(),
        !shared,
        row -> action.accept(values(row, cells.size() + 1)));
  }

  private static @Nullable Object[] values(Row row, int width) {
    @Nullable Object[] values = new Object[width];
    for (int i = 0; i < width; i++) {
      values[i] = row.get(i);
    }
    return values;
  }

  private BoundQuery query(List<Cell> cells, @Nullable List<Position> positions) {
    List<Term> conditions = new ArrayList<>(terms);
    conditions.addAll(EngineTerms.implied(filters()));
    // Every index starts with the governor.
    governors()
        .forEach(
            governor ->
                run.soleValue(governor)
                    .ifPresent(
                        value ->
                            conditions.add(Term.oneOf(new Column.Key(governor), List.of(value)))));
    List<Column> columns =
        cells.stream().map(cell -> TableUse.storedColumn(cell).orElseThrow()).toList();
    return new BoundQuery(
        Answer.of(group, columns),
        group,
        conditions.stream().distinct().toList(),
        List.of(),
        elements,
        positions,
        order,
        limit);
  }

  private Stream<GovernorDimension> governors() {
    return group.dimensions().stream()
        .filter(GovernorDimension.class::isInstance)
        .map(GovernorDimension.class::cast);
  }
}

package io.armillary.core.algebra;

import com.google.common.collect.Sets;
import io.armillary.core.query.Values;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query whose answer is a table. */
public sealed interface TableQuery {
  long NO_LIMIT = Long.MAX_VALUE;

  List<ScalarType> types();

  /** Returns the cells that it reads of the queries around it. */
  Set<Scalar.Cell> outerCells();

  /** Returns the query for its first rows. */
  default Select atMost(long rows) {
    return Select.allOf(this).atMost(rows);
  }

  /** Returns each use of an element's records in it, or in any of its subqueries. */
  default Set<TableUse> recordTables() {
    if (this instanceof Combination both) {
      return Sets.union(both.left().recordTables(), both.right().recordTables()).immutableCopy();
    }
    JoinGroup from = this instanceof Select select ? select.from() : ((Groups) this).from();
    List<Scalar> items = this instanceof Select select ? select.items() : ((Groups) this).items();
    Set<TableUse> found = new HashSet<>();
    for (TableUse table : from.allTables()) {
      if (table instanceof TableUse.Derived derived) {
        found.addAll(derived.query().recordTables());
      } else if (table instanceof TableUse.Stored) {
        found.add(table);
      }
    }
    Stream.concat(items.stream(), from.allConditions().stream())
        .flatMap(Scalar::subqueries)
        .forEach(query -> found.addAll(query.recordTables()));
    return found;
  }

  /** One key of an order, as the number of an item. Nulls come last. */
  record SortKey(int item, boolean descending) {
    /** Returns the order that some keys give to rows. */
    public static Comparator<@Nullable Object[]> order(List<SortKey> keys) {
      SortKey[] all = keys.toArray(SortKey[]::new);
      return (a, b) -> {
        int sign = 0;
        for (int i = 0; sign == 0 && i < all.length; i++) {
          sign = Values.order(a[all[i].item], b[all[i].item], all[i].descending);
        }
        return sign;
      };
    }
  }

  /**
   * Some expressions of each row of a join.
   *
   * @param width how many items are shown; the rest only order the rows
   */
  record Select(
      JoinGroup from,
      List<Scalar> items,
      int width,
      boolean distinct,
      List<SortKey> order,
      long offset,
      long limit)
      implements TableQuery {
    public static Select of(JoinGroup from, List<Scalar> items) {
      return new Select(from, items, items.size(), false, List.of(), 0, NO_LIMIT);
    }

    /** Returns the selection of all that another query gives. */
    public static Select allOf(TableQuery query) {
      TableUse table = new TableUse.Derived(() -> query);
      List<ScalarType> types = query.types();
      return of(
          JoinGroup.of(table),
          IntStream.range(0, types.size())
              .<Scalar>mapToObj(i -> new Scalar.Cell(table, i, types.get(i)))
              .toList());
    }

    public Select showing(List<Scalar> others) {
      return new Select(from, others, width, distinct, order, offset, limit);
    }

    @Override
    public Select atMost(long rows) {
      return new Select(from, items, width, distinct, order, offset, Math.min(limit, rows));
    }

    /** Returns whether its items can take the place of its columns in a query around it. */
    public boolean isPlain() {
      return !distinct
          && order.isEmpty()
          && offset == 0
          && limit == NO_LIMIT
          && items.stream()
              .noneMatch(item -> item.has(part -> part.is(Routine.RAND)) || item.hasSubquery());
    }

    @Override
    public List<ScalarType> types() {
      return items.stream().limit(width).map(Scalar::type).toList();
    }

    @Override
    public Set<Scalar.Cell> outerCells() {
      return outside(from, items);
    }
  }

  /**
   * A row for each value of some keys: the keys, then the aggregates. With no key it has one row.
   */
  record Groups(JoinGroup from, List<Scalar> keys, List<Scalar> aggregates) implements TableQuery {
    public List<Scalar> items() {
      return Stream.concat(keys.stream(), aggregates.stream()).toList();
    }

    @Override
    public List<ScalarType> types() {
      return items().stream().map(Scalar::type).toList();
    }

    @Override
    public Set<Scalar.Cell> outerCells() {
      return outside(from, items());
    }
  }

  /** How two answers are combined. */
  enum SetOperator {
    UNION,
    INTERSECT,
    EXCEPT
  }

  /** Two answers with columns of the same types, combined. */
  record Combination(SetOperator operator, boolean keepsRepeats, TableQuery left, TableQuery right)
      implements TableQuery {
    @Override
    public List<ScalarType> types() {
      return left.types();
    }

    @Override
    public Set<Scalar.Cell> outerCells() {
      return Sets.union(left.outerCells(), right.outerCells()).immutableCopy();
    }
  }

  private static Set<Scalar.Cell> outside(JoinGroup from, List<Scalar> items) {
    Set<Scalar.Cell> cells = new LinkedHashSet<>();
    items.forEach(item -> item.addCells(cells));
    from.allConditions().forEach(condition -> condition.addCells(cells));
    Set<TableUse> own = from.allTables();
    for (TableUse table : own) {
      if (table instanceof TableUse.Derived derived) {
        cells.addAll(derived.query().outerCells());
      }
    }
    cells.removeIf(cell -> own.contains(cell.table()));
    return cells;
  }
}

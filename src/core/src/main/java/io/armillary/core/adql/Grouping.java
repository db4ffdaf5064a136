package io.armillary.core.adql;

import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.Token;

/** The keys and aggregates of a grouped query, as a table that the rest of the query reads. */
final class Grouping {
  private final FromClause from;

  private final List<Scalar> aggregates = new ArrayList<>();

  /** The place in the table of each key and aggregate. */
  private final Map<Scalar, Integer> places = new HashMap<>();

  private final Set<TableUse> ungrouped;
  private final TableUse table;

  Grouping(FromClause from, JoinGroup joins, List<Scalar> keys) {
    this.from = from;
    keys.forEach(key -> places.put(key, places.size()));
    this.ungrouped = joins.allTables();
    this.table = new TableUse.Derived(() -> new TableQuery.Groups(joins, keys, aggregates));
  }

  TableUse table() {
    return table;
  }

  /** Returns the cell that holds an aggregate. */
  Scalar aggregate(Scalar call) {
    Integer place = places.get(call);
    if (place == null) {
      place = places.size();
      places.put(call, place);
      aggregates.add(call);
      checkWidth(places.size());
    }
    return new Scalar.Cell(table, place, call.type());
  }

  /** Refuses more keys and aggregates than a table may have columns. */
  static int checkWidth(int columns) {
    if (columns > SelectBinder.MOST_COLUMNS) {
      throw new IllegalArgumentException(
          "its groups have more than " + SelectBinder.MOST_COLUMNS + " keys and aggregates");
    }
    return columns;
  }

  /** Returns an expression in terms of the keys. */
  Scalar ofKeys(Scalar value, Token at) {
    Scalar result =
        value.replace(
            part -> {
              Integer place = part instanceof Scalar.Fixed ? null : places.get(part);
              return place == null ? null : new Scalar.Cell(table, place, part.type());
            });
    for (Scalar.Cell cell : result.cells()) {
      if (ungrouped.contains(cell.table())) {
        String name =
            from.columns().stream()
                .filter(
                    column ->
                        column.value().cells().contains(cell) && value.has(column.value()::equals))
                .map(NamedScalar::name)
                .findFirst()
                .orElse("a column");
        throw AdqlSyntax.error(
            at,
            name
                + " has several values in a group; add it to GROUP BY, or use an aggregate such as MAX");
      }
    }
    return result;
  }
}

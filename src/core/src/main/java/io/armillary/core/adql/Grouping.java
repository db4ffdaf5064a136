package io.armillary.core.adql;

import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.algebra.TableUse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.Token;

/** The keys and aggregates of a grouped query, as a table that the rest of the query reads. */
final class Grouping {
  private final FromClause from;
  private final List<Scalar> keys;
  private final List<Scalar> aggregates = new ArrayList<>();
  private final Set<TableUse> ungrouped;
  private final TableUse table;

  Grouping(FromClause from, JoinGroup joins, List<Scalar> keys) {
    this.from = from;
    this.keys = keys;
    this.ungrouped = joins.allTables();
    this.table = new TableUse.Derived(() -> new TableQuery.Groups(joins, keys, aggregates));
  }

  TableUse table() {
    return table;
  }

  /** Returns the cell that holds an aggregate. */
  Scalar aggregate(Scalar call) {
    if (!aggregates.contains(call)) {
      aggregates.add(call);
    }
    return new Scalar.Cell(table, keys.size() + aggregates.indexOf(call), call.type());
  }

  /** Returns an expression in terms of the keys. */
  Scalar ofKeys(Scalar value, Token at) {
    Scalar result =
        value.replace(
            part ->
                !(part instanceof Scalar.Fixed) && keys.contains(part)
                    ? new Scalar.Cell(table, keys.indexOf(part), part.type())
                    : null);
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

package io.armillary.core.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.query.Query;
import io.armillary.core.expression.Expr;
import io.armillary.core.expression.ExpressionParser;
import io.armillary.core.expression.Operator;
import java.util.ArrayList;
import java.util.List;

/**
 * A query with its expressions as trees, which either text or the Butler's client gave.
 *
 * @param query what is asked for; its own condition, order and data IDs are not read again
 * @param uploads lists of data IDs, each of which a row must match
 * @param joined elements whose records must exist for a row, and whose dimensions are in the query
 * @param governorRule whether to constrain a key without its governor is an error
 */
public record Request(
    Query query,
    Expr condition,
    List<Sort> order,
    List<Upload> uploads,
    List<DimensionElement> joined,
    boolean governorRule) {
  /** One key of an order. */
  public record Sort(Expr key, boolean descending) {}

  public static Request of(Query query) {
    List<Sort> order = new ArrayList<>();
    for (String identifier : query.order()) {
      boolean descending = identifier.strip().startsWith("-");
      order.add(
          new Sort(
              new Expr.Name(identifier.strip().substring(descending ? 1 : 0).strip(), 0),
              descending));
    }
    Expr condition = ExpressionParser.parse(query.expression());
    List<DataCoordinate> ids = query.dataIds().orElse(List.of());
    if (query.dataIds().isPresent() && ids.isEmpty()) {
      condition = Expr.Call.of(Operator.AND, condition, new Expr.Literal(false, 0));
    }
    return new Request(
        query,
        condition,
        order,
        ids.isEmpty() ? List.of() : List.of(Upload.of(ids)),
        List.of(),
        true);
  }
}

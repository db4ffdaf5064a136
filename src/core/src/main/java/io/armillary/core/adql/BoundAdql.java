package io.armillary.core.adql;

import io.armillary.core.algebra.TableQuery;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.tap.PublishedTable;
import java.util.List;

/** A query whose names and types are right, with the columns of its answer. */
public record BoundAdql(TableQuery query, List<AnswerColumn> columns) {
  /**
   * Reads a query.
   *
   * @throws InvalidQueryException with the line and column of what is wrong
   */
  public static BoundAdql of(String text, List<PublishedTable> tables) {
    BoundAdql bound = new QueryBinder(tables).query(AdqlSyntax.parse(text), null);
    return new BoundAdql(bound.query, AnswerColumn.distinct(bound.columns, name -> name));
  }
}

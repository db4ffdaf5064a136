package io.armillary.store.engine;

import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import java.util.List;
import java.util.function.Function;

/** Lets the fuzzer reach the cursors of pages. */
public final class QueryCursors {
  private QueryCursors() {}

  /** Returns the cursor of a page that ends in a row with some value for each term of the order. */
  public static String at(BoundQuery query, Function<Term, Object> values) {
    Projection projection = new Projection(PageCursors.forPaging(query));
    List<Term> terms = projection.query().order().stream().map(BoundQuery.Order::term).toList();
    Object[] row = new Object[terms.stream().mapToInt(projection::indexOf).max().orElseThrow() + 1];
    terms.forEach(term -> row[projection.indexOf(term)] = values.apply(term));
    return PageCursors.at(projection, row);
  }

  /** Returns the query for the page after a cursor. */
  public static BoundQuery after(BoundQuery query, String cursor) {
    return PageCursors.after(PageCursors.forPaging(query), cursor);
  }

  /** Reads the cursor of a cross-match that has no rows. */
  public static void crossMatch(BoundQuery query, String cursor) {
    new CrossMatchPages(query).page(cursor, (projection, pick) -> List.of());
  }
}

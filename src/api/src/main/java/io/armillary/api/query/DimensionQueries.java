package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Answers queries, in the caller's transaction if there is one. Inject it, or look up {@link
 * #JNDI_NAME}.
 *
 * <p>A query that cannot be understood is an {@link InvalidQueryException}.
 */
public interface DimensionQueries {
  String JNDI_NAME = "java:global/dimensions/queries";

  /** Streams the answer, in bounded memory. An action that throws ends the query. */
  void forEach(Query query, Consumer<Row> action);

  /** Streams the rows of a relation, with the given columns of it. */
  void forEach(Relation relation, List<Column> columns, Consumer<List<@Nullable Object>> action);

  /** Returns the whole answer. */
  List<Row> list(Query query);

  /**
   * Returns as many rows as the query's limit, from the start or from a page's cursor. Writes
   * between two pages make no other row repeat or go missing.
   */
  Page page(Query query, @Nullable String cursor);

  long count(Query query);

  boolean any(Query query);

  Explanation explain(Query query);

  /**
   * Fills in a data ID's implied keys and records.
   *
   * @throws NotFoundException if a record that it needs is missing
   * @throws InvalidQueryException if its keys contradict the records
   */
  ExpandedDataId expand(DataCoordinate dataId);

  /** Returns the id of the pixel that holds a point, in a dimension such as htm7. */
  long pixel(String dimension, SkyPoint point);
}

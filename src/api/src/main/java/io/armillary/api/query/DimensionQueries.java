package io.armillary.api.query;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Answers queries, in the caller's transaction if there is one.
 *
 * <p>Inject it, or look up {@link #JNDI_NAME}. Each method that takes a {@link Query} throws {@link
 * InvalidQueryException} if it cannot be understood, {@link LimitExceededException} if it runs past
 * the time limit, and {@link UnavailableException} if the database cannot be reached.
 */
public interface DimensionQueries {
  String JNDI_NAME = "java:global/dimensions/queries";

  /** Streams the answer, in bounded memory. An action that throws ends the query. */
  void forEach(Query query, Consumer<Row> action);

  /**
   * Streams some columns of a relation's rows.
   *
   * @param action takes the values of each row, in the order of {@code columns}
   * @throws InvalidQueryException if the relation lacks one of the columns
   */
  void forEach(Relation relation, List<Column> columns, Consumer<List<@Nullable Object>> action);

  /** Returns the whole answer, in memory. A query has no limit unless it is given one. */
  List<Row> list(Query query);

  /**
   * Returns one page of an answer. Writes between two pages make no other row repeat or go missing.
   *
   * @param query a query whose limit, from 1 to {@link Query#MAX_LIST_SIZE}, is the size of a page
   * @param cursor null for the first page, and then {@link Page#next} of the page before
   * @throws InvalidQueryException if the query has no such limit, is a cross-match, or is ordered
   *     by a field that has several values for one row; or if the cursor is not of this query
   */
  Page page(Query query, @Nullable String cursor);

  /** Returns the exact number of rows, which is at most the query's limit. */
  long count(Query query);

  /** Returns whether the answer has a row. */
  boolean any(Query query);

  /** Returns the query's plan and, if it finds nothing, the reasons. */
  Explanation explain(Query query);

  /**
   * Fills in a data ID's implied keys and records.
   *
   * @throws NotFoundException if a record that it needs is missing
   * @throws InvalidQueryException if its keys contradict the records
   */
  ExpandedDataId expand(DataCoordinate dataId);

  /**
   * Returns the id of the sky pixel that holds a point.
   *
   * @param dimension the name of a sky pixel dimension, such as {@code htm7}
   * @throws NotFoundException if there is no sky pixel dimension of that name
   */
  long pixel(String dimension, SkyPoint point);
}

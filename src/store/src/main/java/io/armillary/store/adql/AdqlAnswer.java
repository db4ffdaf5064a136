package io.armillary.store.adql;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.value.Region;
import io.armillary.core.adql.BoundAdql;
import io.armillary.core.algebra.ScalarType;
import io.armillary.core.algebra.TableQuery;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.region.StcS;
import io.armillary.core.text.Messages;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.sql.SqlFailure;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.ServerErrorMessage;

/** A query that is ready to run. */
public final class AdqlAnswer {
  private final QueryEngine engine;
  private final AtomicLong heldBytes;
  private final BoundAdql bound;

  AdqlAnswer(QueryEngine engine, AtomicLong heldBytes, BoundAdql bound) {
    this.engine = engine;
    this.heldBytes = heldBytes;
    this.bound = bound;
  }

  public List<AnswerColumn> columns() {
    return bound.columns();
  }

  /** Streams at most some rows, from one snapshot. A row may be longer than the columns. */
  public void run(long maxRows, Cancellation cancellation, Consumer<@Nullable Object[]> action) {
    TableQuery.Select select = bound.query().atMost(maxRows);
    Consumer<@Nullable Object[]> shown = withRegionsAsText(select.types(), action);
    try (HeldRows held = new HeldRows(heldBytes)) {
      if (!engine
          .database()
          .withinQueryTime(
              cancellation,
              () ->
                  new AdqlRun(engine, select, held, cancellation, null)
                      .tryWithoutSql(select, shown))) {
        engine
            .database()
            .query(
                cancellation,
                session -> {
                  try {
                    new AdqlRun(engine, select, held, cancellation, session).rows(select, shown);
                  } catch (SqlFailure failure) {
                    throw ofUser(failure);
                  }
                  return true;
                });
      }
    }
  }

  private static Consumer<@Nullable Object[]> withRegionsAsText(
      List<ScalarType> types, Consumer<@Nullable Object[]> action) {
    int[] regions =
        IntStream.range(0, types.size()).filter(i -> types.get(i) == ScalarType.REGION).toArray();
    return row -> {
      for (int place : regions) {
        row[place] = row[place] instanceof Region region ? StcS.text(region) : null;
      }
      action.accept(row);
    };
  }

  /**
   * Returns the error of a query that only its values show to be wrong, or else the failure itself.
   */
  private static RuntimeException ofUser(SqlFailure failure) {
    String state = failure.state();
    if (state.equals("21000")) {
      return AdqlRun.severalRows();
    }
    if (state.equals("0A000")) {
      return new InvalidQueryException(
          "Cannot answer the query: a FULL JOIN needs an equality between its two sides.");
    }
    return state.startsWith("22") && !state.equals("22003")
        ? new InvalidQueryException(
            Messages.cannot(
                "answer the query",
                failure
                    .report()
                    .map(ServerErrorMessage::getMessage)
                    .orElse("it has too many constants; upload them instead")))
        : failure;
  }
}

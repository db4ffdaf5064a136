package io.armillary.web.rest;

import com.google.common.base.Strings;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Page;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.core.format.JsonRows;
import io.armillary.core.format.RowFormat;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends rows, all at once or a page at a time, in the format that a request asks for. */
@ApplicationScoped
public class RowAnswers {
  /** Where the rows come from. */
  interface Rows {
    Answer answer();

    void run(Cancellation cancellation, Consumer<Row> sink);

    Page page(@Nullable String cursor, Cancellation cancellation);
  }

  @Inject private QueryEngine queries;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;

  Response send(Query asked, Arguments given, HttpHeaders headers) {
    return send(asked, given, headers, this::rowsOf);
  }

  /** Sends the rows that a function makes of a query's. */
  Response send(
      Query asked, Arguments given, HttpHeaders headers, Function<BoundQuery, Rows> source) {
    RowFormat format = given.format(headers, List.of(RowFormat.values()), RowFormat::mediaType);
    if (asked.attachesRecords() && !format.nests()) {
      throw new InvalidQueryException(
          "Cannot attach records in a flat table: use json or ndjson, or choose fields.");
    }
    if (given.has("cursor") && format != RowFormat.JSON) {
      throw new InvalidQueryException(
          "Cannot page this format: only json has a place for the next cursor.");
    }
    Rows rows = source.apply(queries.bind(Request.of(asked), exchange.notices()));
    if (given.has("cursor")) {
      return page(rows, Strings.emptyToNull(given.get("cursor", ParsedValue::string)));
    }
    return answers.stream(
        format.mediaType(), out -> format.open(out, rows.answer(), exchange.notices()), rows::run);
  }

  private Response page(Rows rows, @Nullable String cursor) {
    AtomicReference<Optional<String>> next = new AtomicReference<>(Optional.empty());
    return answers.stream(
        MediaType.APPLICATION_JSON,
        out -> JsonRows.page(out, rows.answer().fields(), rows.answer().withRecords(), next::get),
        (cancellation, sink) -> {
          Page page = rows.page(cursor, cancellation);
          page.rows().forEach(sink);
          next.set(page.next());
        });
  }

  private Rows rowsOf(BoundQuery query) {
    return new Rows() {
      @Override
      public Answer answer() {
        return query.answer();
      }

      @Override
      public void run(Cancellation cancellation, Consumer<Row> sink) {
        queries.run(query, cancellation, sink);
      }

      @Override
      public Page page(@Nullable String cursor, Cancellation cancellation) {
        return queries.page(query, cursor, cancellation);
      }
    };
  }
}

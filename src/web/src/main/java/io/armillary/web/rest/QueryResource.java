package io.armillary.web.rest;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Explanation;
import io.armillary.api.query.Page;
import io.armillary.api.query.Query;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.format.JsonRows;
import io.armillary.core.format.RowFormat;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.record.Positions;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.table.Catalog;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Queries. Each takes its arguments from the address of a GET or the JSON body of a POST. */
@Path("/")
@ApplicationScoped
public class QueryResource {
  @Inject private Catalog catalog;
  @Inject private QueryEngine queries;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;

  @GET
  @Path("query")
  public Response rows(@Context UriInfo uri, @Context HttpHeaders headers) {
    Arguments given = QueryArguments.read(uri, exchange, "format", "cursor");
    return rows(QueryArguments.query(given, catalog.universe()), given, headers);
  }

  @POST
  @Path("query")
  public Response postRows(@Context UriInfo uri, @Context HttpHeaders headers) {
    return rows(uri, headers);
  }

  @GET
  @Path("query/count")
  public Response count(@Context UriInfo uri) {
    BoundQuery query = bind(uri);
    return answers.value(cancellation -> Map.of("count", queries.count(query, cancellation)));
  }

  @POST
  @Path("query/count")
  public Response postCount(@Context UriInfo uri) {
    return count(uri);
  }

  @GET
  @Path("query/any")
  public Response any(@Context UriInfo uri) {
    BoundQuery query = bind(uri);
    return answers.value(cancellation -> Map.of("any", queries.any(query, cancellation)));
  }

  @POST
  @Path("query/any")
  public Response postAny(@Context UriInfo uri) {
    return any(uri);
  }

  @GET
  @Path("query/explain")
  public Response explain(@Context UriInfo uri) {
    BoundQuery query = bind(uri);
    return answers.value(
        cancellation -> {
          Explanation explanation = queries.explain(query, cancellation);
          return ImmutableMap.of("messages", explanation.messages(), "plan", explanation.plan());
        });
  }

  @POST
  @Path("query/explain")
  public Response postExplain(@Context UriInfo uri) {
    return explain(uri);
  }

  @POST
  @Path("crossmatch")
  public Response crossMatch(@Context UriInfo uri, @Context HttpHeaders headers)
      throws IOException {
    Arguments given =
        Arguments.of(
            uri,
            "records",
            "dimensions",
            "where",
            "bind",
            "data_id",
            "order_by",
            "limit",
            "fields",
            "with_records",
            "radius",
            "format");
    Query query = QueryArguments.query(given, catalog.universe());
    double radius =
        given.get(
            "radius",
            node -> node.isAbsent() ? 0 : Region.circle(SkyPoint.of(0, 0), node.number()).radius());
    return rows(query.crossMatch(Positions.read(exchange.bodyToKeep(), radius)), given, headers);
  }

  private BoundQuery bind(UriInfo uri) {
    return queries.bind(
        Request.of(QueryArguments.query(QueryArguments.read(uri, exchange), catalog.universe())),
        exchange.notices());
  }

  private Response rows(Query asked, Arguments given, HttpHeaders headers) {
    RowFormat format = given.format(headers, List.of(RowFormat.values()), RowFormat::mediaType);
    if (asked.attachesRecords() && !format.nests()) {
      throw new InvalidQueryException(
          "Cannot attach records in a flat table: use json or ndjson, or choose fields.");
    }
    if (given.has("cursor") && format != RowFormat.JSON) {
      throw new InvalidQueryException(
          "Cannot page this format: only json has a place for the next cursor.");
    }
    BoundQuery query = queries.bind(Request.of(asked), exchange.notices());
    if (given.has("cursor")) {
      return page(query, Strings.emptyToNull(given.get("cursor", ParsedValue::string)));
    }
    return answers.stream(
        format.mediaType(),
        out -> format.open(out, query.answer(), exchange.notices()),
        (cancellation, sink) -> queries.run(query, cancellation, sink));
  }

  private Response page(BoundQuery query, @Nullable String cursor) {
    AtomicReference<Optional<String>> next = new AtomicReference<>(Optional.empty());
    return answers.stream(
        MediaType.APPLICATION_JSON,
        out -> JsonRows.page(out, query.answer().fields(), query.answer().withRecords(), next::get),
        (cancellation, sink) -> {
          Page page = queries.page(query, cursor, cancellation);
          page.rows().forEach(sink);
          next.set(page.next());
        });
  }
}

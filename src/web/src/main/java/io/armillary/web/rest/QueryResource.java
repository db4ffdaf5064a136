package io.armillary.web.rest;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.armillary.api.query.Explanation;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.universe.Descriptions;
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
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.Map;

/** Queries. Each takes its arguments from the address of a GET or the JSON body of a POST. */
@Path("/")
@ApplicationScoped
public class QueryResource {
  @Inject private Catalog catalog;
  @Inject private QueryEngine queries;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;
  @Inject private RowAnswers rows;

  @GET
  @Path("query")
  public Response rows(@Context UriInfo uri, @Context HttpHeaders headers) {
    Arguments given = QueryArguments.read(uri, exchange, "format", "cursor");
    return rows.send(
        QueryArguments.query(given, catalog.universe(), exchange.heap()), given, headers);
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

  /** Describes the fields of a query's rows, and finds no rows. */
  @POST
  @Path("query/fields")
  public Response fields(@Context UriInfo uri) {
    return exchange.reply(
        Map.of("fields", Lists.transform(bind(uri).answer().fields(), Descriptions::of)));
  }

  private BoundQuery bind(UriInfo uri) {
    return queries.bind(
        Request.of(
            QueryArguments.query(
                QueryArguments.read(uri, exchange), catalog.universe(), exchange.heap())),
        exchange.notices());
  }
}

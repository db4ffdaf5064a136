package io.armillary.web.butler;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.record.FieldValues;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.sql.Cancellation;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.UserInput;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** The part of a Butler server that concerns dimensions. */
@Path("/")
@ApplicationScoped
public class ButlerResource {
  /** The client replaces {@code <butlerRoot>} with the address that it was given. */
  private static final ImmutableMap<String, Object> CONFIG =
      ImmutableMap.of(
          "cls",
          "lsst.daf.butler.remote_butler.RemoteButler",
          "remote_butler",
          ImmutableMap.of("url", "<butlerRoot>", "authentication", "rubin_science_platform"));

  @Inject private DimensionRecordStorageManager manager;
  @Inject private DimensionQueries expander;
  @Inject private QueryEngine queries;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;

  @GET
  @Path("butler.yaml")
  @Needs(Role.ANYONE)
  public Response yamlConfig() {
    return exchange.reply(CONFIG);
  }

  @GET
  @Path("butler.json")
  @Needs(Role.ANYONE)
  public Response jsonConfig() {
    return exchange.reply(CONFIG);
  }

  @GET
  @Path("v1/universe")
  public Response universe() {
    return exchange.reply(Map.of("universe", ButlerUniverse.toTree(manager.universe())));
  }

  @POST
  @Path("v1/expand_data_id")
  public Response expand() {
    DimensionUniverse universe = manager.universe();
    ParsedValue body = body();
    DataCoordinate id =
        failingAs(
            "dimension_name",
            () ->
                DataCoordinate.of(
                    universe,
                    UserInput.read(
                        "the data ID", () -> FieldValues.keys(universe, body.get("data_id")))));
    return answers.<ExpandedDataId>stream(
        MediaType.APPLICATION_JSON,
        ButlerExpansion::new,
        (cancellation, sink) ->
            sink.accept(failingAs("inconsistent_data_id", () -> expander.expand(id))));
  }

  /** A pattern matches no collection, and a plain name is that of a missing one. */
  @POST
  @Path("v1/query_collection_info")
  public Response collections() {
    ParsedValue body = body();
    for (String name : UserInput.read("the request", () -> body.get("expression").strings())) {
      if (CharMatcher.anyOf("*?[").matchesNoneOf(name)) {
        throw ButlerErrors.missingCollection(name);
      }
    }
    return exchange.reply(Map.of("collections", List.of()));
  }

  @POST
  @Path("v1/query/execute")
  public Response execute() {
    ParsedValue body = body();
    ButlerResult result = result(body);
    return answers.stream(
        "application/jsonlines",
        out -> new ButlerPages(out, result),
        (cancellation, sink) -> queries.run(bind(body, result, cancellation), cancellation, sink));
  }

  @POST
  @Path("v1/query/count")
  public Response count() {
    return summary("count", queries::count);
  }

  @POST
  @Path("v1/query/any")
  public Response any() {
    return summary("found_rows", queries::any);
  }

  @POST
  @Path("v1/query/explain")
  public Response explain() {
    return summary(
        "messages", (query, cancellation) -> queries.explain(query, cancellation).messages());
  }

  private Response summary(String name, BiFunction<BoundQuery, Cancellation, Object> question) {
    ParsedValue body = body();
    ButlerResult result = result(body);
    return answers.value(
        cancellation ->
            Map.of(name, question.apply(bind(body, result, cancellation), cancellation)));
  }

  private ButlerResult result(ParsedValue body) {
    return UserInput.read("the query", () -> ButlerResult.of(body, manager.universe()));
  }

  /** This may run inner queries, so it is a part of the answer's own work. */
  private BoundQuery bind(ParsedValue body, ButlerResult result, Cancellation cancellation) {
    return UserInput.read(
        "the query",
        () ->
            ButlerQuery.bind(
                body,
                result,
                manager.universe(),
                queries::bind,
                (inner, action) -> queries.run(inner, cancellation, action)));
  }

  private ParsedValue body() {
    return UserInput.read("the request", () -> Json.read(exchange.bodyToKeep()));
  }

  private static <T> T failingAs(String errorType, Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidQueryException e) {
      throw ButlerErrors.error(errorType, String.valueOf(e.getMessage()));
    }
  }
}

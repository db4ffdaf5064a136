package io.armillary.web.butler;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.RegistryException;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Refusal;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Answers a user's error as the client expects it, so that it raises the matching Python exception.
 */
@ApplicationScoped
public class ButlerErrors implements ExceptionMapper<Throwable> {
  private static final int USER_ERROR = 422;

  @Inject private Exchange exchange;

  /** Returns the error that the client knows by some type. */
  static Refusal error(String type, String detail) {
    return new Refusal(USER_ERROR, type, detail);
  }

  static Refusal unimplemented(String what) {
    return error(
        "unimplemented_query",
        "Cannot "
            + what
            + ": this server holds dimension records only, and answers queries for them and for data IDs.");
  }

  /** The client goes on without a default collection that is missing. */
  static Refusal missingCollection(@Nullable String name) {
    return error(
        "missing_collection",
        "Cannot find the collection "
            + Words.show(name)
            + ": this server holds dimension records only, and no collections.");
  }

  static Map<String, String> toTree(String code, String detail) {
    String type =
        switch (code) {
          case "invalid-query", "too-large" -> "invalid_query";
          case "not-found" -> "data_id_value";
          default -> "unknown";
        };
    return ImmutableMap.of("error_type", type, "detail", detail);
  }

  @Override
  public Response toResponse(Throwable failure) {
    Throwable cause =
        failure instanceof jakarta.ws.rs.NotFoundException ? unserved(failure) : failure;
    int status = ProblemDetails.of(cause).status();
    if (status != USER_ERROR
        && !(cause instanceof RegistryException && List.of(400, 404, 413).contains(status))) {
      return exchange.refuse(cause);
    }
    ProblemDetails problem = exchange.fail(cause);
    Object tree =
        status == USER_ERROR
            ? ImmutableMap.of("error_type", problem.code(), "detail", problem.detail())
            : toTree(problem.code(), problem.detail());
    return Response.fromResponse(exchange.reply(tree)).status(USER_ERROR).build();
  }

  /** The routes of a Butler server that are not served are those of datasets and collections. */
  private Throwable unserved(Throwable notFound) {
    String path = String.valueOf(exchange.request().getPathInfo());
    if (path.equals("/v1/collection_summary")) {
      return missingCollection(exchange.request().getParameter("name"));
    }
    return path.startsWith("/v1/") ? unimplemented("serve datasets or collections") : notFound;
  }
}

package io.armillary.web.butler;

import com.google.common.collect.ImmutableMap;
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
    boolean unserved =
        failure instanceof jakarta.ws.rs.NotFoundException
            && String.valueOf(exchange.request().getPathInfo()).startsWith("/v1/");
    Throwable cause = unserved ? unimplemented("serve datasets or collections") : failure;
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
}

package io.armillary.web.exchange;

import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableMap;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.RegistryException;
import io.armillary.core.crossmatch.UnclearColumns;
import io.armillary.core.record.RecordJson;
import io.armillary.store.change.StaleCursorException;
import io.armillary.store.write.OutOfScopeException;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * An error as RFC 9457 states it. Its detail is fit to show to a user.
 *
 * @param column where in an expression the fault is
 * @param columns those of a list of targets, where the user must choose among them
 * @param challenge what to tell a client about its token, as RFC 6750 has it, or nothing
 */
public record ProblemDetails(
    int status,
    String code,
    String detail,
    OptionalInt column,
    List<String> columns,
    String challenge) {
  public static final String MEDIA_TYPE = "application/problem+json";

  /** The start of every challenge for a token. */
  public static final String BEARER = "Bearer realm=\"armillary\"";

  public static final String TOO_LITTLE_SCOPE = BEARER + ", error=\"insufficient_scope\"";
  static final String INTERNAL = "internal";

  public ProblemDetails(int status, String code, String detail, OptionalInt column) {
    this(status, code, detail, column, List.of(), "");
  }

  /** Returns what to tell a client of any failure. */
  public static ProblemDetails of(Throwable failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof Refusal refusal) {
        return refusal.problem();
      }
      if (cause instanceof RegistryException known) {
        return new ProblemDetails(
            status(known.code()),
            known.code(),
            String.valueOf(known.getMessage()),
            known instanceof InvalidQueryException query ? query.column() : OptionalInt.empty());
      }
      if (cause instanceof UnclearColumns unclear) {
        return new ProblemDetails(
            400,
            "invalid-query",
            String.valueOf(unclear.getMessage()),
            OptionalInt.empty(),
            unclear.columns(),
            "");
      }
      if (cause instanceof StaleCursorException stale) {
        return new ProblemDetails(
            410, "stale-cursor", String.valueOf(stale.getMessage()), OptionalInt.empty());
      }
      if (cause instanceof OutOfScopeException foreign) {
        return new ProblemDetails(
            403,
            "forbidden",
            String.valueOf(foreign.getMessage()),
            OptionalInt.empty(),
            List.of(),
            TOO_LITTLE_SCOPE);
      }
      if (cause instanceof WebApplicationException http) {
        return of(http.getResponse().getStatus());
      }

      if (cause instanceof OutOfMemoryError) {
        return new ProblemDetails(
            503,
            "unavailable",
            "Cannot answer now: the server is short of memory.",
            OptionalInt.empty());
      }
    }
    return of(500);
  }

  /** Returns the error for a status that the container chose. */
  public static ProblemDetails of(int status) {
    return switch (status) {
      case 404 ->
          new ProblemDetails(
              status,
              "not-found",
              "Cannot find that route. They are listed at /openapi.",
              OptionalInt.empty());
      case 405 ->
          new ProblemDetails(
              status,
              "method-not-allowed",
              "Cannot use that method on this route.",
              OptionalInt.empty());
      default ->
          status < 500
              ? new ProblemDetails(
                  status,
                  "bad-request",
                  "Cannot read the request: its address or a header is malformed.",
                  OptionalInt.empty())
              : new ProblemDetails(
                  status,
                  INTERNAL,
                  "Cannot answer: the server failed. Its log has the cause.",
                  OptionalInt.empty());
    };
  }

  /** Returns the headers that go with the status. */
  public Map<String, String> headers() {
    if (!challenge.isEmpty()) {
      return Map.of("WWW-Authenticate", challenge);
    }
    return switch (status) {
      case 401 -> Map.of("WWW-Authenticate", BEARER);
      case 408, 413 -> Map.of("Connection", "close");
      case 503 -> Map.of("Retry-After", "2");
      default -> Map.of();
    };
  }

  public byte[] toJson() {
    Response.Status standard = Response.Status.fromStatusCode(status);
    Map<String, Object> tree =
        new LinkedHashMap<>(
            ImmutableMap.of(
                "type",
                "about:blank",
                "title",
                standard == null ? "Insufficient Storage" : standard.getReasonPhrase(),
                "status",
                status,
                "code",
                code,
                "detail",
                detail));
    column.ifPresent(at -> tree.put("column", at));
    if (!columns.isEmpty()) {
      tree.put("columns", columns);
    }
    return RecordJson.bytes(tree);
  }

  /** Answers a request that JAX-RS does not handle. */
  public void sendTo(HttpServletResponse response) throws IOException {
    byte[] body = toJson();
    response.setStatus(status);
    headers().forEach(response::setHeader);
    response.setContentType(MEDIA_TYPE);
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }

  private static int status(String code) {
    return switch (code) {
      case "invalid-query", "invalid-record", "invalid-universe" -> 400;
      case "read-only" -> 403;
      case "not-found" -> 404;
      case "not-insertable" -> 405;
      case "conflict", "integrity", "listener", "incompatible-version" -> 409;

      case "too-large" -> 413;
      case "unavailable", "contention" -> 503;
      case "storage-full" -> 507;
      default -> 500;
    };
  }
}

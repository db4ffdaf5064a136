package io.armillary.web.exchange;

import java.util.List;
import java.util.OptionalInt;

/** An error of HTTP itself, as against one of the registry. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final String code;
  private final String challenge;

  public Refusal(int status, String code, String detail) {
    this(status, code, detail, "");
  }

  /** Makes an error with a value of its own for the header {@code WWW-Authenticate}. */
  public Refusal(int status, String code, String detail, String challenge) {
    super(detail, null, false, false);
    this.challenge = challenge;
    this.status = status;
    this.code = code;
  }

  /** Returns the error for a client that hung up or stalled. It rarely gets to read it. */
  public static Refusal clientGone() {
    return new Refusal(
        408, "client-gone", "Cannot finish the request: the client hung up or was too slow.");
  }

  ProblemDetails problem() {
    return new ProblemDetails(
        status, code, String.valueOf(getMessage()), OptionalInt.empty(), List.of(), challenge);
  }
}
